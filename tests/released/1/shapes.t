infixr "+++";
import type Shape *a = Square Int + Tagged *a (Shape *a);
import type Point = Point Int Int;
import area: ((Shape *a)->Int);
import (+++): ((Shape *a)->((Shape *b)->Int));
import origin: Point;
import px: (Point->Int);
import pair: ((*a->*b)->(*a->(*b # (List *a))));
