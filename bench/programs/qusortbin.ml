let rec sort_forwards le list rest =
  match list with
  | [] -> rest
  | [ x ] -> x :: rest
  | x :: xs -> split_forwards le x xs [] [] rest

and split_forwards le pivot list low high rest =
  match list with
  | [] -> sort_backwards le low (pivot :: sort_backwards le high rest)
  | x :: xs ->
    if le pivot x then split_forwards le pivot xs low (x :: high) rest
    else split_forwards le pivot xs (x :: low) high rest

and sort_backwards le list rest =
  match list with
  | [] -> rest
  | [ x ] -> x :: rest
  | x :: xs -> split_backwards le x xs [] [] rest

and split_backwards le pivot list low high rest =
  match list with
  | [] -> sort_forwards le low (pivot :: sort_forwards le high rest)
  | x :: xs ->
    if le x pivot then split_backwards le pivot xs (x :: low) high rest
    else split_backwards le pivot xs low (x :: high) rest

let random seed = 16807 * seed mod 2147483647

let rec numbers n seed = if n = 0 then [] else seed mod 100000 :: numbers (n - 1) (random seed)

let rec checksum total = function
  | [] -> total
  | x :: xs -> checksum ((total * 31 + x) mod 1000003) xs

let sum_over first last f = List.fold_left ( + ) 0 (List.init (last - first + 1) (fun i -> f (first + i)))

let at_most (a : int) b = a <= b

let () = Printf.printf "%d\n" (sum_over 1 75 (fun seed -> checksum 0 (sort_forwards at_most (numbers 20000 seed) [])))
