-- Characters, and values written as text and read back. The character classes are those of ASCII.
module
export islower, isupper, isalpha, isdigit, isalnum, isspace, isprint, iscntrl, ispunct,
       space, takeword, itos, itosf, stoi, stoil,
       show_int, show_bool, show_char, show_string, show_list, show_pair, show_option, show_ok,
       scan_int, scan_bool, scan_char, scan_string, scan_list, scan_pair;

-- Characters

rec islower c = 'a' <= c & c <= 'z'
and isupper c = 'A' <= c & c <= 'Z'
and isalpha c = islower c | isupper c
and isdigit c = '0' <= c & c <= '9'
and isalnum c = isalpha c | isdigit c
and isspace c = c = ' ' | ('\t' <= c & c <= '\r')
and isprint c = ' ' <= c & c <= '~'
and iscntrl c = ('\0' <= c & c < ' ') | c = '\177'
and ispunct c = isprint c & ~isalnum c

-- Words

and space n = rept n ' '

and skipBlanks (c . text) & (c = ' ' | c = '\t' | c = '\n') = skipBlanks text
 || skipBlanks text = text

and isNameCharacter c = isalnum c | c = '_'

and takeword text =
        case skipBlanks text in
           [] : ("", "")
        || (c . rest) & (isdigit c) : take isdigit (c . rest)
        || (c . rest) & (isNameCharacter c) : take isNameCharacter (c . rest)
        || (c . rest) : ([c], rest)
        end

-- Decimal numbers

and itos n = if n < 0 then '-' . digitsOfNegated n "" else digitsOfNegated (-n) ""

-- Works below zero, because the smallest Int has no positive counterpart.
and digitsOfNegated n later =
        let digits = chr (ord '0' - n % 10) . later in
        if n > -10 then digits else digitsOfNegated (n / 10) digits

and itosf width n = rightadj (itos n) width ' '

and stoi text = fst (readSigned text)

and stoil [] = []
 || stoil text & (startsNumber text) = let (n, rest) = readSigned text in n . stoil rest
 || stoil (_ . text) = stoil text

and startsNumber ('-' . c . _) = isdigit c
 || startsNumber (c . _) = isdigit c
 || startsNumber [] = false

and readSigned ('-' . text) = let (n, rest) = readDigits 0 text in (-n, rest)
 || readSigned text = readDigits 0 text

and readDigits n (c . text) & (isdigit c) = seq n (readDigits (10 * n + (ord c - ord '0')) text)
 || readDigits n rest = (n, rest)

-- Writing

and show_int n = itos n

and show_bool b = if b then "true" else "false"

and show_char '\'' = "'\\''"
 || show_char '\n' = "'\\n'"
 || show_char '\t' = "'\\t'"
 || show_char c = ['\''; c; '\'']

and show_string text = "\"" @ concmap (\c. if c = '"' then "\\\"" else [c]) text @ "\""

and show_list show xs = "[" @ mix (map show xs) "; " @ "]"

and show_pair (showFirst, showSecond) (a, b) = "(" @ showFirst a @ ", " @ showSecond b @ ")"

and show_option _ None = "None"
 || show_option show (Some x) = "(Some " @ show x @ ")"

and show_ok showNo _ (No x) = "(No " @ showNo x @ ")"
 || show_ok _ showYes (Yes x) = "(Yes " @ showYes x @ ")"

-- Reading. Each scanner skips leading blanks, and gives a value and the text after it.

and scan_int text =
        let start = skipBlanks text in
        if startsNumber start then readSigned start else fail "scan_int: expected a number"

and scan_bool text =
        case takeword text in
           ("true", rest) : (true, rest)
        || ("false", rest) : (false, rest)
        || _ : fail "scan_bool: expected true or false"
        end

and scan_char text =
        case expect "scan_char" '\'' text in
           ('\\' . '\'' . '\'' . rest) : ('\'', rest)
        || ('\\' . 'n' . '\'' . rest) : ('\n', rest)
        || ('\\' . 't' . '\'' . rest) : ('\t', rest)
        || (c . '\'' . rest) : (c, rest)
        || _ : fail "scan_char: expected '"
        end

and scan_string text = scanUntilQuote "" (expect "scan_string" '"' text)

and scanUntilQuote seen ('"' . rest) = (reverse seen, rest)
 || scanUntilQuote seen ('\\' . '"' . text) = scanUntilQuote ('"' . seen) text
 || scanUntilQuote seen (c . text) = scanUntilQuote (c . seen) text
 || scanUntilQuote _ [] = fail "scan_string: expected \""

and scan_list scan text =
        case skipBlanks (expect "scan_list" '[' text) in
           (']' . rest) : ([], rest)
        || elements : scanElements scan [] elements
        end

and scanElements scan seen text =
        let (x, after) = scan text in
        case skipBlanks after in
           (';' . more) : scanElements scan (x . seen) more
        || (']' . rest) : (reverse (x . seen), rest)
        || _ : fail "scan_list: expected ; or ]"
        end

and scan_pair (scanFirst, scanSecond) text =
        let (a, afterFirst) = scanFirst (expect "scan_pair" '(' text) in
        let (b, afterSecond) = scanSecond (expect "scan_pair" ',' afterFirst) in
        let rest = expect "scan_pair" ')' afterSecond in
        ((a, b), rest)

and expect scanner wanted text =
        case skipBlanks text in
           (c . rest) & (c = wanted) : rest
        || _ : fail (scanner @ ": expected " @ [wanted])
        end
end
