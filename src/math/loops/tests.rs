use super::*;
use crate::math::{Complex, table_rows};

#[test]
fn two_point_functions_reproduce_the_mpmath_table() {
    for row in table_rows::<13>(include_str!("../../../data/two_point.txt")) {
        let [p, m0, m1, ..] = row;
        let size = p.abs().max(m0).max(m1);
        // Near the threshold, the last bit of p² moves the functions by more than rounding does.
        let distance = (p - (m0.sqrt() + m1.sqrt()).powi(2)).abs() / size;
        let [plain, slope] = [1e-14 + 1e-15 / distance.sqrt(), 1e-12 + 1e-15 / distance];
        let (db0, db1) = two_point::db0_db1(p, m0, m1);
        let values = [
            ("B0", b0(p, m0, m1, 1.0), 1.0, plain),
            ("B1", b1(p, m0, m1, 1.0), 1.0, plain),
            // Only its real part is in use.
            ("B00", Complex::new(re_b00(p, m0, m1, 1.0), row[8]), size, 1e-14),
            ("dB0", db0, 0.0, slope),
            ("dB1", db1, 0.0, slope),
        ];
        for (i, (name, value, floor, tolerance)) in values.into_iter().enumerate() {
            let exact = Complex::new(row[3 + 2 * i], row[4 + 2 * i]);
            let error = (value - exact).norm() / exact.norm().max(floor);
            assert!(error < tolerance, "{name}({p}, {m0}, {m1}) = {value}, not {exact}");
        }
    }
}

#[test]
fn three_point_function_reproduces_the_mpmath_table() {
    for [p1, p2, p3, m0, m1, m2, re, im, sensitivity] in
        table_rows(include_str!("../../../data/three_point.txt"))
    {
        let (value, exact) = (c0(p1, p2, p3, m0, m1, m2), Complex::new(re, im));
        let error = (value / exact - 1.0).norm();
        assert!(
            error < 1e-10 + 4.0 * sensitivity,
            "C0({p1}, {p2}, {p3}, {m0}, {m1}, {m2}) is off by {error:e}"
        );
        assert!((re_c0(p1, p2, p3, m0, m1, m2) - value.re).abs() <= 1e-10 * value.norm());
    }
}

#[test]
fn lightlike_functions_reproduce_the_mpmath_table() {
    for row in table_rows::<12>(include_str!("../../../data/lightlike.txt")) {
        let [p1, p2, a, b, ..] = row;
        let near_threshold = (p2.sqrt() - a.sqrt() - b.sqrt()).abs() < 0.002;
        let tolerance = if near_threshold { 1e-5 } else { 1e-9 };
        let Triangles { c0, tensor } = Transition::new(p1, [a, b]).to(p2);
        for (i, value) in c0.into_iter().chain(tensor).enumerate() {
            let exact = Complex::new(row[4 + 2 * i], row[5 + 2 * i]);
            let error = (value - exact).norm();
            assert!(
                error <= tolerance * exact.norm(),
                "function {i} at {:?} misses by {error:e}",
                [p1, p2, a, b]
            );
        }
    }
}
