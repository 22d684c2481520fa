module Main (main) where

import Control.Monad (when)
import Control.Monad.Trans.State.Strict

data Operator = Add | Subtract | Multiply | Divide | Remainder | Less | Equal

data Expression = Constant Int | Variable String | Binary Operator Expression Expression

data Statement
  = Assign String Expression
  | Block [Statement]
  | If Expression Statement Statement
  | While Expression Statement

data Store = Empty | Bound String !Int !Store

data Machine = Machine !Store !Int

lookUp :: String -> Store -> Int
lookUp name Empty = error ("unbound variable " ++ name)
lookUp name (Bound key value rest) = if key == name then value else lookUp name rest

update :: String -> Int -> Store -> Store
update name value Empty = Bound name value Empty
update name value (Bound key old rest) =
  if key == name then Bound key value rest else Bound key old (update name value rest)

fetch :: String -> State Machine Int
fetch name = gets (\(Machine store _) -> lookUp name store)

assign :: String -> Int -> State Machine ()
assign name value = modify' (\(Machine store steps) -> Machine (update name value store) steps)

tick :: State Machine ()
tick = modify' (\(Machine store steps) -> Machine store (steps + 1))

operate :: Operator -> Int -> Int -> Int
operate Add a b = a + b
operate Subtract a b = a - b
operate Multiply a b = a * b
operate Divide a b = a `quot` b
operate Remainder a b = a `rem` b
operate Less a b = if a < b then 1 else 0
operate Equal a b = if a == b then 1 else 0

evaluate :: Expression -> State Machine Int
evaluate (Constant n) = return n
evaluate (Variable name) = fetch name
evaluate (Binary operator left right) = do
  a <- evaluate left
  b <- evaluate right
  return (operate operator a b)

execute :: Statement -> State Machine ()
execute (Assign name expression) = tick >> evaluate expression >>= assign name
execute (Block statements) = mapM_ execute statements
execute (If condition yes no) = do
  tick
  test <- evaluate condition
  execute (if test /= 0 then yes else no)
execute loop@(While condition body) = do
  tick
  test <- evaluate condition
  when (test /= 0) (execute body >> execute loop)

increment :: String -> Statement
increment name = Assign name (Binary Add (Variable name) (Constant 1))

collatz :: Int -> Statement
collatz limit = Block
  [ Assign "longest" (Constant 0)
  , Assign "start" (Constant 1)
  , While (Binary Less (Variable "start") (Constant limit)) $ Block
      [ Assign "n" (Variable "start")
      , Assign "length" (Constant 1)
      , While (Binary Less (Constant 1) (Variable "n")) $ Block
          [ If (Binary Equal (Binary Remainder (Variable "n") (Constant 2)) (Constant 0))
              (Assign "n" (Binary Divide (Variable "n") (Constant 2)))
              (Assign "n" (Binary Add (Binary Multiply (Constant 3) (Variable "n")) (Constant 1)))
          , increment "length"
          ]
      , If (Binary Less (Variable "longest") (Variable "length")) (Assign "longest" (Variable "length")) (Block [])
      , increment "start"
      ]
  ]

main :: IO ()
main = case runState (execute (collatz 14000) >> fetch "longest") (Machine Empty 0) of
  (longest, Machine _ steps) -> putStrLn (show longest ++ " " ++ show steps)
