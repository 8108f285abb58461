//! The chiral superfields of the MSSM and their quantum numbers.

/// The number of chiral multiplets: two Higgs doublets and five kinds of matter in three generations.
pub const FIELDS: usize = 17;

// Places in a list of the multiplets, which is in the order of the SLHA block MSOFT. A matter
// multiplet is at the place of its kind plus its generation, counted from 0.
pub const HD: usize = 0;
pub const HU: usize = 1;
pub const L: usize = 2;
pub const E: usize = 5;
pub const Q: usize = 8;
pub const U: usize = 11;
pub const D: usize = 14;

/// The generation that has Yukawa couplings.
pub const THIRD: usize = 2;

// Places in a list of Yukawa or trilinear couplings.
pub const UP: usize = 0;
pub const DOWN: usize = 1;
pub const LEPTON: usize = 2;

/// The Higgs doublet, the matter doublet and the singlet that each Yukawa coupling joins.
pub const fn yukawa_fields(kind: usize, generation: usize) -> [usize; 3] {
    let [higgs, doublet, singlet] = [[HU, Q, U], [HD, Q, D], [HD, L, E]][kind];
    [higgs, doublet + generation, singlet + generation]
}

/// A representation of U(1) × SU(2) × SU(3). The electric charge is T₃ + Y.
#[derive(Clone, Copy)]
pub struct Multiplet {
    pub hypercharge: f64,
    /// The number of complex components.
    pub size: f64,
    /// The quadratic Casimir invariant under each group.
    pub casimir: [f64; 3],
    /// The Dynkin index under each group, summed over the components.
    pub index: [f64; 3],
}

/// The quadratic Casimir invariant of each group's adjoint representation.
pub const ADJOINT_CASIMIR: [f64; 3] = [0.0, 2.0, 3.0];

const fn multiplet(hypercharge: f64, isospins: u8, colours: u8) -> Multiplet {
    let size = (isospins * colours) as f64;
    let casimir = [
        hypercharge * hypercharge,
        if isospins == 2 { 0.75 } else { 0.0 },
        if colours == 3 { 4.0 / 3.0 } else { 0.0 },
    ];
    let index = [size * casimir[0], size * casimir[1] / 3.0, size * casimir[2] / 8.0];
    Multiplet { hypercharge, size, casimir, index }
}

/// Every multiplet, by its place.
pub const MULTIPLETS: [Multiplet; FIELDS] = {
    let (hd, hu) = (multiplet(-0.5, 2, 1), multiplet(0.5, 2, 1));
    let (l, e) = (multiplet(-0.5, 2, 1), multiplet(1.0, 1, 1));
    let (q, u, d) = (multiplet(1.0 / 6.0, 2, 3), multiplet(-2.0 / 3.0, 1, 3), multiplet(1.0 / 3.0, 1, 3));
    [hd, hu, l, l, l, e, e, e, q, q, q, u, u, u, d, d, d]
};

/// The one-loop coefficients b = Σ T − 3 C(G) of dg/d ln Q = b g³/16π², for g′, g and g₃.
pub const BETA_COEFFICIENT: [f64; 3] = [11.0, 1.0, -3.0];

/// The number of components that the loop of a Yukawa coupling sums over, times the size of the
/// multiplet on its outer legs.
pub const YUKAWA_COMPONENTS: [f64; 3] = [6.0, 6.0, 2.0];

/// The 5/3 by which g′² is multiplied where the couplings unify.
pub const HYPERCHARGE_NORMALISATION: f64 = 5.0 / 3.0;
