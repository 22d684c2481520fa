type tree = Leaf of int | Branch of int * int * int * tree * tree

let total = function Leaf n | Branch (n, _, _, _, _) -> n
let least = function Leaf n | Branch (_, n, _, _, _) -> n
let greatest = function Leaf n | Branch (_, _, n, _, _) -> n

let branch left right =
  let low = Int.min (least left) (least right) and high = Int.max (greatest left) (greatest right) in
  Branch (total left + total right, low, high, left, right)

let random seed = 16807 * seed mod 2147483647

let rec build first size =
  if size = 1 then Leaf (random (first + 1) mod 1000)
  else
    let half = size / 2 in
    branch (build first half) (build (first + half) (size - half))

let rec update place value size = function
  | Leaf _ -> Leaf value
  | Branch (_, _, _, left, right) ->
    let half = size / 2 in
    if place < half then branch (update place value half left) right
    else branch left (update (place - half) value (size - half) right)

let rec sum_before place size = function
  | Leaf _ -> 0
  | Branch (_, _, _, left, right) ->
    let half = size / 2 in
    if place < half then sum_before place half left else total left + sum_before (place - half) (size - half) right

let rec count_from bound size = function
  | Leaf n -> if n >= bound then 1 else 0
  | Branch (_, low, high, left, right) ->
    let half = size / 2 in
    if high < bound then 0
    else if low >= bound then size
    else count_from bound half left + count_from bound (size - half) right

let leaves = 8000000

let rec revise steps seed drift original current =
  if steps = 0 then drift + count_from 990 leaves original + count_from 990 leaves current
  else
    let place = seed mod leaves in
    revise (steps - 1) (random seed)
      (drift + sum_before place leaves current - sum_before place leaves original)
      original
      (update place (steps mod 1000) leaves current)

let () =
  let original = build 0 leaves in
  Printf.printf "%d\n" (revise 20000 1 0 original original)
