type 'v tree = Leaf | Node of int * 'v tree * int * 'v * 'v tree

let height = function Leaf -> 0 | Node (h, _, _, _, _) -> h

let node left key value right = Node (1 + Int.max (height left) (height right), left, key, value, right)

let rotate_right left key value right =
  match left with
  | Node (_, a, k1, v1, b) when height a >= height b -> node a k1 v1 (node b key value right)
  | Node (_, a, k1, v1, Node (_, b, k2, v2, c)) -> node (node a k1 v1 b) k2 v2 (node c key value right)
  | _ -> assert false

let rotate_left left key value right =
  match right with
  | Node (_, a, k1, v1, b) when height b >= height a -> node (node left key value a) k1 v1 b
  | Node (_, Node (_, a, k1, v1, b), k2, v2, c) -> node (node left key value a) k1 v1 (node b k2 v2 c)
  | _ -> assert false

let balance left key value right =
  if height left > height right + 1 then rotate_right left key value right
  else if height right > height left + 1 then rotate_left left key value right
  else node left key value right

let rec insert key value = function
  | Leaf -> Node (1, Leaf, key, value, Leaf)
  | Node (h, left, k, v, right) ->
    if key < k then balance (insert key value left) k v right
    else if key > k then balance left k v (insert key value right)
    else Node (h, left, key, value, right)

let rec remove_least = function
  | Leaf -> assert false
  | Node (_, Leaf, k, v, right) -> k, v, right
  | Node (_, left, k, v, right) ->
    let least, value, rest = remove_least left in
    least, value, balance rest k v right

let join left = function
  | Leaf -> left
  | right ->
    let k, v, rest = remove_least right in
    balance left k v rest

let rec delete key = function
  | Leaf -> Leaf
  | Node (_, left, k, v, right) ->
    if key < k then balance (delete key left) k v right
    else if key > k then balance left k v (delete key right)
    else join left right

let rec find key = function
  | Leaf -> None
  | Node (_, left, k, v, right) -> if key < k then find key left else if key > k then find key right else Some v

let rec fold f tree result =
  match tree with
  | Leaf -> result
  | Node (_, left, k, v, right) -> fold f left (f k v (fold f right result))

let random seed = 16807 * seed mod 2147483647

let rec exercise steps seed found tree =
  if steps = 0 then found + height tree + fold (fun k v total -> k + v + total) tree 0
  else
    let key = seed / 4 mod 50000 and continue found tree = exercise (steps - 1) (random seed) found tree in
    match seed mod 4 with
    | 0 -> continue found (delete key tree)
    | 1 -> continue (match find key tree with None -> found | Some value -> found + value) tree
    | _ -> continue found (insert key steps tree)

let () = Printf.printf "%d\n" (exercise 400000 1 0 Leaf)
