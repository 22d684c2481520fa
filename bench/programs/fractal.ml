type point = { x : float; y : float }

let rec koch height depth start finish rest =
  if depth = 0 then finish :: rest
  else
    let dx = (finish.x -. start.x) /. 3.0 and dy = (finish.y -. start.y) /. 3.0 in
    let left = { x = start.x +. dx; y = start.y +. dy }
    and peak = { x = start.x +. 1.5 *. dx -. height *. dy; y = start.y +. 1.5 *. dy +. height *. dx }
    and right = { x = finish.x -. dx; y = finish.y -. dy }
    and part a b rest = koch height (depth - 1) a b rest in
    part start left (part left peak (part peak right (part right finish rest)))

let distance a b = sqrt ((b.x -. a.x) *. (b.x -. a.x) +. (b.y -. a.y) *. (b.y -. a.y))

let rec path_length total here = function
  | [] -> total
  | next :: points -> path_length (total +. distance here next) next points

let curve_length height =
  let origin = { x = 0.0; y = 0.0 } in
  path_length 0.0 origin (koch height 9 origin { x = 1.0; y = 0.0 } [])

let sum_over first last f = List.fold_left ( + ) 0 (List.init (last - first + 1) (fun i -> f (first + i)))

let () = Printf.printf "%d\n" (sum_over 1 45 (fun n -> truncate (curve_length (float n /. 64.0) *. 1000.0)))
