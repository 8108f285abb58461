//! The spin structures of three-point vertices, and their Feynman rules.
//!
//! All legs `[a, b, c]` and their momenta are incoming. The four-component field Ψ_p annihilates
//! the fermion p, and the field of its antiparticle is the charge conjugate, so a fermion line may
//! be followed in either direction: it enters a vertex as `b` and leaves as the antiparticle of `a`.
//! With the legs ordered so, every line has ordinary Dirac spinors and propagators, Majorana or not.
//!
//! Colour is left out of the couplings. It is δ_ij or T^a_ij, with i the incoming antitriplet and
//! j the incoming triplet. For three octets `[a, b, c]` it is (T^c)_ab = −i f^abc.

use super::table::Structure;
use crate::math::Complex;
use crate::particle::{Colour, Particle};

/// The coefficients of the projectors P_L and P_R.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Chiral {
    pub left: Complex,
    pub right: Complex,
}

macro_rules! structure {
    ($(#[$doc:meta])* $name:ident($coupling:ty), three_alike: $alike:literal, conjugate: $conjugate:expr, exchange: $exchange:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name;

        impl Structure for $name {
            type Coupling = $coupling;
            const THREE_ALIKE: bool = $alike;
            #[inline]
            fn conjugate(coupling: $coupling) -> $coupling {
                let rule: fn($coupling) -> $coupling = $conjugate;
                rule(coupling)
            }
            #[inline]
            fn exchange(coupling: $coupling) -> $coupling {
                let rule: fn($coupling) -> $coupling = $exchange;
                rule(coupling)
            }
        }
    };
}

structure! {
    /// Two fermions and a scalar: i (left P_L + right P_R).
    Ffs(Chiral), three_alike: false,
    conjugate: |c| Chiral { left: c.right.conj(), right: c.left.conj() },
    exchange: |c| c
}

structure! {
    /// Two fermions and a vector: i γ^μ (left P_L + right P_R).
    ///
    /// The two legs of the gluino-gluon vertex are the same particle, and its rule is for the order
    /// in which they are stored.
    Ffv(Chiral), three_alike: false,
    conjugate: |c| Chiral { left: -c.right.conj(), right: -c.left.conj() },
    exchange: |c| Chiral { left: -c.right, right: -c.left }
}

structure! {
    /// Two scalars and a vector: i g (p_a − p_b)^μ.
    Ssv(Complex), three_alike: false, conjugate: |g| -g.conj(), exchange: |g| -g
}

structure! {
    /// Three scalars: i g.
    Sss(Complex), three_alike: true, conjugate: |g| g.conj(), exchange: |g| g
}

structure! {
    /// Two vectors and a scalar: i g η^μν.
    Vvs(Complex), three_alike: false, conjugate: |g| g.conj(), exchange: |g| g
}

structure! {
    /// Three vectors: i g [η^μν (p_a − p_b)^ρ + η^νρ (p_b − p_c)^μ + η^ρμ (p_c − p_a)^ν].
    Vvv(Complex), three_alike: true, conjugate: |g| -g.conj(), exchange: |g| -g
}

/// The square of a vertex's colour factor, summed over all colours.
#[inline]
pub fn colour_sum(legs: [Particle; 3]) -> f64 {
    let [a, b, c] = legs;
    let count = |colour| {
        u8::from(a.colour() == colour) + u8::from(b.colour() == colour) + u8::from(c.colour() == colour)
    };
    match (count(Colour::Triplet), count(Colour::Octet)) {
        (0, 0) => 1.0,
        (_, 0) => 3.0,
        (_, 1) => 4.0,
        (_, 2) => 8.0,
        _ => 24.0,
    }
}
