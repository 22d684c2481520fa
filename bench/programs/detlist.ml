let rec without n = function
  | [] -> []
  | x :: xs -> if n = 0 then xs else x :: without (n - 1) xs

let rec determinant = function
  | [] -> 1
  | row :: rows ->
    let rec expand column = function
      | [] -> 0
      | x :: xs -> x * determinant (List.map (without column) rows) - expand (column + 1) xs
    in
    expand 0 row

let random seed = 16807 * seed mod 2147483647

let entry seed row column = random (random (seed + row * row * 31 + column * column * column * (row + 7))) mod 19 - 9

let matrix seed size = List.init size (fun row -> List.init size (entry seed row))

let sum_over first last f = List.fold_left ( + ) 0 (List.init (last - first + 1) (fun i -> f (first + i)))

let () = Printf.printf "%d\n" (sum_over 1 12 (fun seed -> determinant (matrix seed 9)))
