//! The expected values are worked out from the formulas of the GLSL specification.

use std::{f64::consts::PI, path::Path};

use super::Stop;
use crate::glsl::{Fault, Program, ProgramText, Refusal, Source};

/// `declarations` must define `void test()`. The compiler cannot work out what depends on `one`, which is 1.
fn compile(declarations: &str) -> Result<Program, Refusal> {
    let path = Path::new("test.glsl");
    let mut text = ProgramText::default();
    text.add_file(&Source::new(path, &format!("float one = 1.0; int unit = 1; {declarations}"))?);
    text.add_generated("void main() { test(); }", Fault::new(path, None, "{error}"));
    text.compile(path)
}

/// The numbers of each value that the code watches.
fn watched(declarations: &str) -> Vec<Vec<f64>> {
    let mut all = Vec::new();
    compile(declarations).unwrap().machine().run(&mut |call| all.push(call.arguments.to_vec())).unwrap();
    all
}

#[track_caller]
fn assert_values(helpers: &str, cases: &[(&str, &[f64])]) {
    let statements = String::from_iter(cases.iter().map(|(expression, _)| format!("watch({expression});\n")));
    let values = watched(&format!("{helpers}\nvoid test() {{ {statements} }}"));
    assert_eq!(values.len(), cases.len());
    for (value, (expression, expected)) in values.iter().zip(cases) {
        let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-6 || (a.is_nan() && b.is_nan());
        assert!(value.len() == expected.len() && value.iter().zip(*expected).all(is_near), "{expression} is {value:?}");
    }
}

#[test]
fn operators_follow_the_specification() {
    assert_values(
        "",
        &[
            ("-one + 5.0 * one - one / 4.0", &[3.75]),
            ("mod(-one, 3.0)", &[2.0]),
            ("(7 * unit) / 2", &[3.0]),
            ("(-7 * unit) / 2", &[-3.0]),
            ("(7 * unit) % 4", &[3.0]),
            ("2147483647 + unit", &[-2_147_483_648.0]),
            ("uint(unit) - 2u", &[4_294_967_295.0]),
            ("4294967295u * uint(-unit)", &[1.0]),
            ("ivec4(unit << 4, (-9 * unit) >> 1, ~unit, (6 * unit & 3 | 8) ^ 1)", &[16.0, -5.0, -2.0, 11.0]),
            ("bitfieldReverse(uint(unit))", &[2_147_483_648.0]),
            (
                "ivec3(bitCount(7 * unit), findMSB(uint(9 * unit)), bitfieldExtract(uint(54 * unit), 2, 3))",
                &[3.0, 3.0, 5.0],
            ),
            ("int(-2.7 * one)", &[-2.0]),
            ("floatBitsToUint(one)", &[1_065_353_216.0]),
            ("intBitsToFloat(0x40000000 * unit)", &[2.0]),
            ("double(one) / 4.0lf", &[0.25]),
            ("bvec4(one < 1.0, one <= 1.0, unit > 0, one != 1.0)", &[0.0, 1.0, 1.0, 0.0]),
            ("bvec3(vec2(one) == vec2(1.0), vec2(one, 2.0) != vec2(1.0), !(one > 0.0) ^^ true)", &[1.0, 1.0, 1.0]),
            ("vec3(one, 2.0, 3.0).zxy", &[3.0, 1.0, 2.0]),
            ("(vec3(4.0, 5.0, 6.0) * one)[unit]", &[5.0]),
        ],
    );
}

#[test]
fn matrices_are_stored_column_by_column() {
    assert_values(
        // `wide` has the rows (1, 3, 5) and (2, 4, 6).
        "mat3x2 wide = mat3x2(1, 2, 3, 4, 5, 6); mat2 square = mat2(4, 2, 7, 6);",
        &[
            ("wide * vec3(1, 0, -1)", &[-4.0, -4.0]),
            ("vec2(1, 1) * wide", &[3.0, 7.0, 11.0]),
            ("wide * transpose(wide)", &[35.0, 44.0, 44.0, 56.0]),
            ("(square * wide)[2]", &[62.0, 46.0]),
            ("outerProduct(vec2(one, 2), vec3(3, 4, 5))[1]", &[4.0, 8.0]),
            ("determinant(square)", &[10.0]),
            ("inverse(square)", &[0.6, -0.2, -0.7, 0.4]),
            ("inverse(mat3(square) * 2.0)[2]", &[0.0, 0.0, 0.5]),
            ("inverse(mat4(mat4x3(one, 0, 0, 0, 1, 0, 0, 0, 1, 7, 8, 9)))[3]", &[-7.0, -8.0, -9.0, 1.0]),
            ("matrixCompMult(square, square) - square", &[12.0, 2.0, 42.0, 30.0]),
        ],
    );
}

#[test]
fn built_in_functions_follow_the_specification() {
    assert_values(
        "float x = -2.5; vec3 v = vec3(3, 0, 4); vec3 up = vec3(0, 1, 0);
        vec2 parts() { float whole; float fraction = modf(x, whole); return vec2(whole, fraction); }
        vec2 binary() { int exponent; float significand = frexp(12.0 * one, exponent); return vec2(significand, exponent); }",
        &[
            ("vec4(floor(x), ceil(x), trunc(x), fract(x))", &[-3.0, -2.0, -2.0, 0.5]),
            ("vec4(roundEven(x), abs(x), sign(x), sign(0.0 * x))", &[-2.0, 2.5, -1.0, 0.0]),
            ("vec4(parts(), binary())", &[-2.0, -0.5, 0.75, 4.0]),
            ("vec3(min(x, 1.0), max(x, 1.0), clamp(x, -1.0, 1.0))", &[-2.5, 1.0, -1.0]),
            ("mix(v, up, 0.25)", &[2.25, 0.25, 3.0]),
            ("mix(v, up, bvec3(one > 0.0, true, false))", &[0.0, 1.0, 4.0]),
            ("vec3(step(one, 1.0), step(one, 0.5), smoothstep(0.0, 4.0, one))", &[1.0, 0.0, 0.156_25]),
            ("vec2(fma(x, 2.0, 1.0), ldexp(x, 2))", &[-4.0, -10.0]),
            ("vec2(radians(180.0 * one), degrees(atan(one)))", &[PI, 45.0]),
            ("vec3(sin(radians(30.0 * one)), cos(radians(60.0 * one)), tan(radians(45.0 * one)))", &[0.5, 0.5, 1.0]),
            ("vec3(asin(one), acos(-one), atan(one, -1.0))", &[PI / 2.0, PI, 0.75 * PI]),
            ("vec3(sinh(log(2.0 * one)), cosh(log(2.0 * one)), tanh(log(2.0 * one)))", &[0.75, 1.25, 0.6]),
            ("exp(vec3(asinh(0.75 * one), acosh(1.25 * one), atanh(0.6 * one)))", &[2.0, 2.0, 2.0]),
            ("vec4(pow(4.0 * one, 1.5), exp2(3.0 * one), log2(8.0 * one), inversesqrt(4.0 * one))", &[8.0, 8.0, 3.0, 0.5]),
            ("vec4(length(v), distance(v, vec3(0, 0, 8)), dot(v, v), sqrt(9.0 * one))", &[5.0, 5.0, 25.0, 3.0]),
            ("normalize(v)", &[0.6, 0.0, 0.8]),
            ("cross(v, up)", &[-4.0, 0.0, 3.0]),
            ("reflect(vec3(1, -1, 0), up)", &[1.0, 1.0, 0.0]),
            ("refract(vec3(0.8, -0.6, 0), up, 0.75)", &[0.6, -0.8, 0.0]),
            ("refract(vec3(0.8, -0.6, 0), up, 1.5)", &[0.0, 0.0, 0.0]),
            ("faceforward(v, up, up)", &[-3.0, 0.0, -4.0]),
        ],
    );
}

#[test]
fn statements_calls_and_structs_work() {
    let helpers = "
        struct Pair { vec2 a; float b[2]; };
        const float TABLE[3] = { 10.0, 20.0, 30.0 };
        int calls = 0;
        bool counted() { calls++; return true; }
        void change(inout Pair pair, out float old, const int index) { old = pair.b[index]; pair.b[index] = 7.0; pair.a.yx = pair.a; }
        vec4 changed() { Pair pair = Pair(vec2(1, 2), float[](3.0, 4.0)); float old; change(pair, old, unit); return vec4(pair.a, pair.b[1], old); }
        float loops() {
            float sum = 0.0;
            for (int i = 0; i < 9; i++) { if (i == 1) continue; if (i == TABLE.length()) break; sum += TABLE[i]; }
            do { sum += 1.0; } while (sum < 0.0);
            return sum;
        }
        int chosen(int key) { int sum = 0; switch (key) { case -1: sum += 1; case 2: sum += 2; break; default: sum = 9; } return sum; }
        int short_circuits() { bool any = (one < 0.0 && counted()) || (one > 0.0 || counted()); return any && counted() ? calls : -1; }";
    assert_values(
        helpers,
        &[
            ("changed()", &[2.0, 1.0, 7.0, 4.0]),
            ("loops()", &[41.0]),
            ("ivec3(chosen(-1), chosen(2), chosen(3))", &[3.0, 2.0, 9.0]),
            ("short_circuits()", &[1.0]),
        ],
    );
}

#[test]
fn an_undefined_value_spreads_only_to_what_depends_on_it() {
    const UNDEFINED: &[f64] = &[f64::NAN];
    assert_values(
        "float bad = pow(-one, 3.0); float unset; float no_return() { if (one < 0.0) return 1.0; }",
        &[
            ("max(bad, 0.0)", UNDEFINED),
            ("0.0 * bad", UNDEFINED),
            ("bad > 0.0 ? one : one", UNDEFINED),
            ("pow(0.0 * one, 0.0)", UNDEFINED),
            ("normalize(vec2(0.0 * one)).x", UNDEFINED),
            ("unset", UNDEFINED),
            ("no_return()", UNDEFINED),
            ("one > 0.0 ? one : bad", &[1.0]),
            ("one < 0.0 && bad > 0.0", &[0.0]),
            ("isnan(bad)", &[1.0]),
            ("pow(-3.0 * one, 2.0)", &[9.0]),
        ],
    );
}

#[test]
fn a_run_is_stopped_by_an_endless_loop_or_by_a_bad_index() {
    for (body, stop) in [
        ("while (one > 0.0) {}", Stop::TooManySteps),
        ("float big[200000]; for (int i = 0; i < 100; i++) { float copy[200000] = big; }", Stop::TooManySteps),
        ("float a[2]; a[2 * unit] = 1.0;", Stop::Undefined),
        ("float a[2]; a[-unit] = 1.0;", Stop::Undefined),
        ("int i; for (; i < 3; i++) {}", Stop::Undefined),
    ] {
        let program = compile(&format!("void test() {{ {body} }}")).unwrap();
        assert_eq!(program.machine().run(&mut |_| {}), Err(stop), "{body}");
    }
}

#[test]
fn no_run_sees_what_an_earlier_one_left() {
    let mut machine = compile("float kept; void test() { watch(kept); kept = 1.0; }").unwrap().machine();
    for _ in 0..2 {
        let mut values = Vec::new();
        machine.run(&mut |call| values.push(call.arguments[0])).unwrap();
        assert!(matches!(values[..], [value] if value.is_nan()));
    }
}
