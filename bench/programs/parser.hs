module Main (main) where

import Control.Applicative (Alternative (..))
import Control.Monad (ap, liftM)
import Data.Char (isDigit, ord)

data Reply a = Failed | Parsed a String

newtype Parser a = Parser {parse :: String -> Reply a}

instance Functor Parser where
  fmap = liftM

instance Applicative Parser where
  pure x = Parser (Parsed x)
  (<*>) = ap

instance Monad Parser where
  parser >>= next = Parser $ \text -> case parse parser text of
    Failed -> Failed
    Parsed x rest -> parse (next x) rest

instance Alternative Parser where
  empty = Parser (const Failed)
  first <|> second = Parser $ \text -> case parse first text of
    Failed -> parse second text
    reply -> reply

satisfy :: (Char -> Bool) -> Parser Char
satisfy test = Parser $ \text -> case text of
  c : rest | test c -> Parsed c rest
  _ -> Failed

separatedBy :: Parser s -> Parser a -> Parser [a]
separatedBy separator parser = ((:) <$> parser <*> many (separator >> parser)) <|> pure []

between :: Parser o -> Parser c -> Parser a -> Parser a
between open close parser = open *> parser <* close

literal :: String -> Parser String
literal [] = pure []
literal (c : cs) = satisfy (== c) >> literal cs >> pure (c : cs)

token :: Parser a -> Parser a
token parser = parser <* many (satisfy (== ' '))

symbol :: Char -> Parser Char
symbol c = token (satisfy (== c))

data Json = Null | Flag Bool | Number Int | Text String | Items [Json] | Object [(String, Json)]

keyword :: String -> a -> Parser a
keyword word meaning = meaning <$ token (literal word)

number :: Parser Int
number = foldl (\n c -> 10 * n + ord c - ord '0') 0 <$> token (some (satisfy isDigit))

quoted :: Parser String
quoted = between (satisfy (== '"')) (symbol '"') (many (satisfy (/= '"')))

field :: Parser (String, Json)
field = do
  name <- quoted
  _ <- symbol ':'
  value <- json
  pure (name, value)

json :: Parser Json
json =
  keyword "null" Null <|> keyword "true" (Flag True) <|> keyword "false" (Flag False)
    <|> Number <$> number <|> Text <$> quoted
    <|> Items <$> between (symbol '[') (symbol ']') (separatedBy (symbol ',') json)
    <|> Object <$> between (symbol '{') (symbol '}') (separatedBy (symbol ',') field)

weight :: Json -> Int
weight Null = 1
weight (Flag flag) = if flag then 2 else 3
weight (Number n) = n
weight (Text text) = length text
weight (Items items) = sum (map weight items)
weight (Object fields) = sum [length name + weight value | (name, value) <- fields]

random :: Int -> Int
random seed = 16807 * seed `rem` 2147483647

document :: Int -> Int -> ShowS
document 0 seed rest = case seed `rem` 5 of
  0 -> "null" ++ rest
  1 -> (if odd (seed `quot` 5) then "true" else "false") ++ rest
  2 -> "\"item " ++ show (seed `rem` 1000) ++ "\"" ++ rest
  _ -> show (seed `rem` 100000) ++ rest
document depth seed rest
  | odd seed = '[' : commas child 4 (']' : rest)
  | otherwise = '{' : commas (\n after -> "\"key" ++ show n ++ "\": " ++ child n after) 3 ('}' : rest)
  where child n = document (depth - 1) (random (seed + n))

commas :: (Int -> ShowS) -> Int -> ShowS
commas part 1 rest = part 1 rest
commas part n rest = part n (", " ++ commas part (n - 1) rest)

measure :: String -> Int
measure text = case parse json text of
  Parsed value [] -> weight value
  _ -> error "syntax error"

main :: IO ()
main = print (sum [measure (document 6 seed "") | seed <- [1 .. 250]])
