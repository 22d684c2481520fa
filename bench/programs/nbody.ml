type vector = { x : float; y : float; z : float }

let plus a b = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let minus a b = { x = a.x -. b.x; y = a.y -. b.y; z = a.z -. b.z }
let scale k v = { x = k *. v.x; y = k *. v.y; z = k *. v.z }
let dot a b = a.x *. b.x +. a.y *. b.y +. a.z *. b.z
let zero = { x = 0.0; y = 0.0; z = 0.0 }

type body = { mass : float; position : vector; velocity : vector }

let soft_distance offset = sqrt (dot offset offset +. 0.0001)

let pull here other =
  let offset = minus other.position here in
  let distance = soft_distance offset in
  scale (other.mass /. (distance *. distance *. distance)) offset

let kick dt bodies body =
  let acceleration = List.fold_left (fun total other -> plus total (pull body.position other)) zero bodies in
  { body with velocity = plus body.velocity (scale dt acceleration) }

let drift dt body = { body with position = plus body.position (scale dt body.velocity) }

let step dt bodies =
  let moved = List.map (drift (dt /. 2.0)) bodies in
  List.map (fun body -> drift (dt /. 2.0) (kick dt moved body)) moved

let rec simulate steps bodies = if steps = 0 then bodies else simulate (steps - 1) (step 0.001 bodies)

let rec energy = function
  | [] -> 0.0
  | body :: others ->
    let potential other = body.mass *. other.mass /. soft_distance (minus body.position other.position) in
    0.5 *. body.mass *. dot body.velocity body.velocity
    -. List.fold_left ( +. ) 0.0 (List.map potential others)
    +. energy others

let planet n =
  let radius = float n in
  let speed = 1.0 /. sqrt radius in
  { mass = 0.00001 *. radius;
    position = { x = radius *. cos radius; y = radius *. sin radius; z = 0.01 *. radius };
    velocity = { x = -.speed *. sin radius; y = speed *. cos radius; z = 0.0 } }

let () =
  let star = { mass = 1.0; position = zero; velocity = zero } in
  let final = simulate 800000 (star :: List.init 8 (fun i -> planet (i + 1))) in
  let outermost = List.hd (List.rev final) in
  Printf.printf "%d %d\n" (truncate (energy final *. 1e12)) (truncate (outermost.position.x *. 1e6))
