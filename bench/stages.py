"""The pieces of a generated program: Lazy ML that defines `stage$n : Int -> Int`, and a model of that function.

In the text, $n makes the names unique, and $a, $b and $c are constants from 2 to 59.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

MODULUS = 1000003


@dataclass(frozen=True)
class Kind:
    text: str
    model: Callable[[int, int, int, int], int]  # of the argument and the three constants


def digest(values: Iterable[int]) -> int:
    total = 0
    for value in values:
        total = (total * 31 + value) % MODULUS
    return total


def draws(start: int, count: int) -> list[int]:
    return [(start + i * i * 7919) % 1009 for i in range(1, count + 1)]


FORMULA = r"""
and type Formula$n = Literal$n Int + Name$n String + Add$n Formula$n Formula$n + Scale$n Int Formula$n

and simplify$n (Add$n (Literal$n 0) right) = simplify$n right
 || simplify$n (Add$n left right) = Add$n (simplify$n left) (simplify$n right)
 || simplify$n (Scale$n 1 inner) = simplify$n inner
 || simplify$n (Scale$n factor inner) = Scale$n factor (simplify$n inner)
 || simplify$n other = other

and evaluate$n _ (Literal$n value) = value
 || evaluate$n scope (Name$n name) = assocdef name scope $c
 || evaluate$n scope (Add$n left right) = evaluate$n scope left + evaluate$n scope right
 || evaluate$n scope (Scale$n factor inner) = factor * evaluate$n scope inner

and formula$n [] = Name$n "unknown"
 || formula$n (x . xs) =
        if odd x then Add$n (Literal$n (x % $a)) (formula$n xs)
        else Add$n (Scale$n (x % $b) (Name$n "width")) (formula$n xs)

and stage$n start = digest [start; evaluate$n ["width", $a; "height", $b] (simplify$n (formula$n (draws start 12)))]
"""


def formula(start: int, a: int, b: int, c: int) -> int:
    return digest([start, c + sum(x % a if x % 2 else x % b * a for x in draws(start, 12))])


TABLE = r"""
and type Table$n *v = Empty$n + Entry$n (Table$n *v) Int *v (Table$n *v)

and insert$n _ key value Empty$n = Entry$n Empty$n key value Empty$n
 || insert$n merge key value (Entry$n left k v right) =
        if key < k then Entry$n (insert$n merge key value left) k v right
        else if key > k then Entry$n left k v (insert$n merge key value right)
        else Entry$n left k (merge value v) right

and entries$n Empty$n rest = rest
 || entries$n (Entry$n left key value right) rest = entries$n left ((key, value) . entries$n right rest)

and stage$n start =
        let table = itlist (\x. insert$n (+) (x % $a) (x / $b)) (draws start 30) Empty$n in
        digest (start . [key * $c + total ;; (key, total) <- entries$n table []])
"""


def table(start: int, a: int, b: int, c: int) -> int:
    xs = draws(start, 30)
    keys = sorted({x % a for x in xs})
    return digest([start, *(key * c + sum(x // b for x in xs if x % a == key) for key in keys)])


ORDERS = r"""
and type Size$n = Small$n + Medium$n + Large$n

and type Order$n = Order$n Size$n Int Int

and classify$n quantity & (quantity < $a) = Small$n
 || classify$n quantity & (quantity < $a + $b) = Medium$n
 || classify$n _ = Large$n

and order$n x = let quantity = x % 100 in Order$n (classify$n quantity) quantity (x / 100 + $c)

and cost$n (Order$n size quantity price) =
        case size in
           Small$n : quantity * price + $b
        || Medium$n : quantity * price
        || Large$n : quantity * price * 9 / 10
        end

and stage$n start =
        let costs = filter (> $c) (map (cost$n o order$n) (draws start 25)) in
        digest (start . length costs . head 10 (sort (>) costs))
"""


def orders(start: int, a: int, b: int, c: int) -> int:
    def cost(quantity: int, price: int) -> int:
        plain = quantity * price
        return plain + b if quantity < a else plain if quantity < a + b else plain * 9 // 10

    costs = [value for x in draws(start, 25) if (value := cost(x % 100, x // 100 + c)) > c]
    return digest([start, len(costs), *sorted(costs, reverse=True)[:10]])


SCANNER = r"""
and type Token$n = Number$n Int + Word$n String + Mark$n Char

and scan$n [] = []
 || scan$n (' ' . rest) = scan$n rest
 || scan$n (text as first . rest) =
        if isdigit first then (let (digits, after) = take isdigit text in Number$n (stoi digits) . scan$n after)
        else if isalpha first then (let (word, after) = take isalpha text in Word$n word . scan$n after)
        else Mark$n first . scan$n rest

and weigh$n (Number$n value) = value % $a
 || weigh$n (Word$n "set") = $b
 || weigh$n (Word$n word) = length word
 || weigh$n (Mark$n mark) = ord mark + $c

and command$n x = (if odd x then "set " else "clear ") @ itos x @ "; "

and stage$n start = digest (start . map weigh$n (scan$n (concmap command$n (draws start 8))))
"""


def scanner(start: int, a: int, b: int, c: int) -> int:
    weights = [weight for x in draws(start, 8) for weight in (b if x % 2 else len("clear"), x % a, ord(";") + c)]
    return digest([start, *weights])


LEDGER = r"""
and type Event$n = Deposit$n Int + Withdrawal$n Int

and bind$n action next balance = let (x, after) = action balance in next x after

and record$n (Deposit$n amount) balance = (true, balance + amount)
 || record$n (Withdrawal$n amount) balance =
        if amount > balance then (false, balance) else (true, balance - amount)

and refusals$n [] = (\balance. (0, balance))
 || refusals$n (event . events) =
        bind$n (record$n event) (\accepted.
        bind$n (refusals$n events) (\later.
        \balance. (if accepted then later else later + 1), balance))

and event$n x = if x % 3 = 0 then Deposit$n (x / $a) else Withdrawal$n (x / $b)

and stage$n start =
        let (refused, balance) = refusals$n (map event$n (draws start 20)) $c in
        digest [start; refused; balance]
"""


def ledger(start: int, a: int, b: int, c: int) -> int:
    refused, balance = 0, c
    for x in draws(start, 20):
        if x % 3 == 0:
            balance += x // a
        elif x // b > balance:
            refused += 1
        else:
            balance -= x // b
    return digest([start, refused, balance])


KINDS = (Kind(FORMULA, formula), Kind(TABLE, table), Kind(ORDERS, orders), Kind(SCANNER, scanner), Kind(LEDGER, ledger))
