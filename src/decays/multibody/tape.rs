//! A straight-line program of spinor algebra: recorded once for a final state, then run on many
//! points of phase space, several at a time.
//!
//! Values are scalars, Weyl spinors and four-vectors. A vector v is held as (v⁰ + v³, v⁰ − v³,
//! v¹ + i v², v¹ − i v²). A value that is known to vanish is `None`, and costs nothing.

use std::num::NonZeroU32;

use crate::math::Complex;
use crate::math::simd::ComplexLanes;

/// The points of phase space that one run evaluates.
pub const POINTS: usize = 4;

pub type Number = ComplexLanes<POINTS>;

/// The place in memory of `N` numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Register<const N: usize>(NonZeroU32);

pub type Scalar = Option<Register<1>>;
pub type Weyl = Option<Register<2>>;
pub type Vector = Option<Register<4>>;

/// Memory begins with zeros for sums to start from, and then holds 1 at this place.
const ONE: NonZeroU32 = NonZeroU32::new(4).unwrap();

pub const UNIT: Scalar = Some(Register(ONE));

#[derive(Clone, Copy, Debug, PartialEq)]
enum Product {
    /// A scalar times a value of this length.
    Scale(u8),
    Bracket,
    Dot,
    Current,
    ToLeft,
    ToRight,
}

/// `to` = `from` + `factor` × the product of `a` and `b`.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Step {
    product: Product,
    factor: Complex,
    a: u32,
    b: u32,
    from: u32,
    to: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tape {
    steps: Vec<Step>,
    size: u32,
}

/// Defines the method that adds a multiple of one kind of product to a sum.
macro_rules! product {
    ($(#[$doc:meta])* $name:ident$(<$n:ident>)?($a:ty, $b:ty) -> $sum:ty = $product:expr) => {
        $(#[$doc])*
        #[inline]
        pub fn $name$(<const $n: usize>)?(&mut self, sum: &mut $sum, factor: impl Into<Complex>, a: $a, b: $b) {
            let factor = factor.into();
            if let (Some(a), Some(b), true) = (a, b, factor != Complex::ZERO) {
                let from = sum.map_or(0, |sum| sum.0.get());
                let to = sum.get_or_insert_with(|| self.register()).0.get();
                self.steps.push(Step { product: $product, factor, a: a.0.get(), b: b.0.get(), from, to });
            }
        }
    };
}

impl Tape {
    pub fn new() -> Self {
        Self { steps: Vec::with_capacity(256), size: ONE.get() + 1 }
    }

    /// Room for a new value.
    pub fn register<const N: usize>(&mut self) -> Register<N> {
        let start = NonZeroU32::new(self.size).unwrap_or(NonZeroU32::MAX);
        self.size += N as u32;
        Register(start)
    }

    product! {
        /// Adds a scalar times any value.
        scale<N>(Scalar, Option<Register<N>>) -> Option<Register<N>> = Product::Scale(N as u8)
    }
    product! {
        /// Adds aᵀ ε b, for two spinors of one chirality.
        bracket(Weyl, Weyl) -> Scalar = Product::Bracket
    }
    product! {
        /// Adds the Minkowski product.
        dot(Vector, Vector) -> Scalar = Product::Dot
    }
    product! {
        /// Adds lᵀ ε σ^μ r, for a left-handed and a right-handed spinor.
        current(Weyl, Weyl) -> Vector = Product::Current
    }
    product! {
        /// Adds (v·σ) r, the left-handed part of v̸ ψ.
        slash_to_left(Vector, Weyl) -> Weyl = Product::ToLeft
    }
    product! {
        /// Adds (v·σ̄) l, the right-handed part of v̸ ψ.
        slash_to_right(Vector, Weyl) -> Weyl = Product::ToRight
    }

    /// A scalar times a constant.
    pub fn multiple(&mut self, factor: f64, scalar: Scalar) -> Scalar {
        let mut product = None;
        self.scale(&mut product, factor, UNIT, scalar);
        product
    }

    pub fn memory(&self) -> Memory {
        let mut memory = Memory(vec![Number::ZERO; self.size as usize]);
        memory.write(UNIT, [Number::new(1.0, 0.0)]);
        memory
    }

    /// Computes every recorded value from those that have been written to `memory`.
    #[inline(always)]
    pub fn run(&self, memory: &mut Memory) {
        for step in &self.steps {
            let g = Number::splat(step.factor);
            match step.product {
                Product::Scale(1) => {
                    let ([s], [x]) = memory.operands(step);
                    memory.add(step, [g * s * x]);
                }
                Product::Scale(2) => {
                    let ([s], [x, y]) = memory.operands(step);
                    let s = g * s;
                    memory.add(step, [s * x, s * y]);
                }
                Product::Scale(_) => {
                    let ([s], [w, x, y, z]) = memory.operands(step);
                    let s = g * s;
                    memory.add(step, [s * w, s * x, s * y, s * z]);
                }
                Product::Bracket => {
                    let ([a0, a1], [b0, b1]) = memory.operands(step);
                    memory.add(step, [g * (a0 * b1 - a1 * b0)]);
                }
                Product::Dot => {
                    let ([a0, a1, a2, a3], [b0, b1, b2, b3]) = memory.operands(step);
                    memory.add(step, [g.scale(0.5) * (a0 * b1 + a1 * b0 - a2 * b3 - a3 * b2)]);
                }
                Product::Current => {
                    let ([l0, l1], [r0, r1]) = memory.operands(step);
                    let (upper, lower) = (g.scale(2.0) * l0, g.scale(-2.0) * l1);
                    memory.add(step, [lower * r0, upper * r1, lower * r1, upper * r0]);
                }
                Product::ToLeft => {
                    let ([plus, minus, raise, lower], [r0, r1]) = memory.operands(step);
                    memory.add(step, [g * (minus * r0 - lower * r1), g * (plus * r1 - raise * r0)]);
                }
                Product::ToRight => {
                    let ([plus, minus, raise, lower], [l0, l1]) = memory.operands(step);
                    memory.add(step, [g * (plus * l0 + lower * l1), g * (raise * l0 + minus * l1)]);
                }
            }
        }
    }
}

/// The values of a tape's registers.
pub struct Memory(Vec<Number>);

impl Memory {
    #[inline(always)]
    fn at<const N: usize>(&self, start: u32) -> [Number; N] {
        let mut values = [Number::ZERO; N];
        values.copy_from_slice(&self.0[start as usize..start as usize + N]);
        values
    }

    #[inline(always)]
    fn operands<const A: usize, const B: usize>(&self, step: &Step) -> ([Number; A], [Number; B]) {
        (self.at(step.a), self.at(step.b))
    }

    #[inline(always)]
    fn add<const N: usize>(&mut self, step: &Step, terms: [Number; N]) {
        let from = self.at::<N>(step.from);
        let to = &mut self.0[step.to as usize..step.to as usize + N];
        for i in 0..N {
            to[i] = from[i] + terms[i];
        }
    }

    #[inline(always)]
    pub fn read(&self, scalar: Scalar) -> Number {
        self.0[scalar.map_or(0, |register| register.0.get() as usize)]
    }

    #[inline(always)]
    pub fn write<const N: usize>(&mut self, register: Option<Register<N>>, values: [Number; N]) {
        if let Some(Register(start)) = register {
            self.0[start.get() as usize..][..N].copy_from_slice(&values);
        }
    }
}
