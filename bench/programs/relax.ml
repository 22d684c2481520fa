let side = 48
let cells = side * side

let on_edge i = i < side || i >= cells - side || i mod side = 0 || i mod side = side - 1

let sweep grid =
  Array.init cells (fun i ->
    if on_edge i then grid.(i) else (grid.(i - 1) +. grid.(i + 1) +. grid.(i - side) +. grid.(i + side)) /. 4.0)

let largest_change old next =
  let larger (a : float) b = if a < b then b else a in
  List.fold_left larger 0.0 (List.init cells (fun i -> abs_float (next.(i) -. old.(i))))

let rec settle sweeps grid =
  let next = sweep grid in
  if largest_change grid next < 0.000005 then sweeps, next else settle (sweeps + 1) next

let () =
  let sweeps, grid = settle 1 (Array.init cells (fun i -> if i < side then 100.0 else 0.0)) in
  Printf.printf "%d %d\n" sweeps (truncate (grid.(cells / 2 + side / 2) *. 1e6))
