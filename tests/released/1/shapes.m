module
infixr "+++";
export Shape, Point, area, (+++), origin, px, pair;
rec type Shape *a = Square Int + Tagged *a (Shape *a)
and type Point = Point Int Int
and area (Square side) = side * side
||  area (Tagged _ shape) = area shape
and a +++ b = area a + area b
and origin = Point 0 0
and px (Point x _) = x
and pair f x = (f x, [x])
end
