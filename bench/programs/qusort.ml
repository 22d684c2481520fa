let rec quicksort : int list -> int list = function
  | [] -> []
  | pivot :: xs ->
    quicksort (List.filter (fun x -> x < pivot) xs) @ [ pivot ] @ quicksort (List.filter (fun x -> x >= pivot) xs)

let random seed = 16807 * seed mod 2147483647

let rec numbers n seed = if n = 0 then [] else seed mod 100000 :: numbers (n - 1) (random seed)

let rec checksum total = function
  | [] -> total
  | x :: xs -> checksum ((total * 31 + x) mod 1000003) xs

let sum_over first last f = List.fold_left ( + ) 0 (List.init (last - first + 1) (fun i -> f (first + i)))

let () = Printf.printf "%d\n" (sum_over 1 20 (fun seed -> checksum 0 (quicksort (numbers 20000 seed))))
