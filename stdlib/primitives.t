-- The type of each primitive in src/core/primitive.h. A name that starts with `$` is seen only by the library.

-- Int and Char
import (+): Int -> Int -> Int;
import (-): Int -> Int -> Int;
import (*): Int -> Int -> Int;
import (/): Int -> Int -> Int;
import (%): Int -> Int -> Int;
import negate: Int -> Int;
import bitand: Int -> Int -> Int;
import bitor: Int -> Int -> Int;
import bitxor: Int -> Int -> Int;
import bitcompl: Int -> Int;
import bitlsh: Int -> Int -> Int;
import bitrsh: Int -> Int -> Int;
import bitrsha: Int -> Int -> Int;
import ord: Char -> Int;
import chr: Int -> Char;

-- Comparison and logic
import (=): *a -> *a -> Bool;
import (~=): *a -> *a -> Bool;
import (<): *a -> *a -> Bool;
import (<=): *a -> *a -> Bool;
import (>): *a -> *a -> Bool;
import (>=): *a -> *a -> Bool;
import (~): Bool -> Bool;
import (&): Bool -> Bool -> Bool;
import (|): Bool -> Bool -> Bool;

-- Double
import (+.): Double -> Double -> Double;
import (-.): Double -> Double -> Double;
import (*.): Double -> Double -> Double;
import (/.): Double -> Double -> Double;
import $negateDouble: Double -> Double;
import itof: Int -> Double;
import ftoi: Double -> Int;
import sqrt: Double -> Double;
import fabs: Double -> Double;
import floor: Double -> Double;
import ceil: Double -> Double;
import exp: Double -> Double;
import log: Double -> Double;
import sin: Double -> Double;
import cos: Double -> Double;
import tan: Double -> Double;
import asin: Double -> Double;
import acos: Double -> Double;
import atan: Double -> Double;
import atan2: Double -> Double -> Double;
import sinh: Double -> Double;
import cosh: Double -> Double;
import tanh: Double -> Double;
import gamma: Double -> Double;
import fmtf: String -> Double -> String;
import stof: String -> Double;

-- Integer
import (+#): Integer -> Integer -> Integer;
import (-#): Integer -> Integer -> Integer;
import (*#): Integer -> Integer -> Integer;
import (/#): Integer -> Integer -> Integer;
import (%#): Integer -> Integer -> Integer;
import $negateInteger: Integer -> Integer;
import Int2Integer: Int -> Integer;
import Integer2Int: Integer -> Int;
import Integer2String: Int -> Integer -> String;
import stoiI: String -> Integer;
import IntegerGcd: Integer -> Integer -> Integer;
import IntegerPowMod: Integer -> Integer -> Integer -> Integer;
import $integerRoot: Integer -> Integer;
import IntegerAnd: Integer -> Integer -> Integer;
import IntegerOr: Integer -> Integer -> Integer;

-- Arrays
import array: Int -> Int -> ([*a] -> *b) -> [Int # *a] -> LArray *b;
import (?): LArray *a -> Int -> *a;
import lowerbound: LArray *a -> Int;
import upperbound: LArray *a -> Int;

-- Evaluation and failure
import seq: *a -> *b -> *b;
import force: *a -> *a;
import fail: String -> *a;
import failexit: Int -> *a;
import catch: *a -> (String -> *a) -> *a;
import trace: *a -> *b -> *b;

-- The outside world
import $input: String;
import openfile: String -> OK String String;
import opendir: String -> OK String [String];
import statfile: String -> OK String [Int];
import $arguments: [String];
import $environment: [String];
import $programName: String;
import $workingDirectory: String;
