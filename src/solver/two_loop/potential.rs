//! The two-loop effective potential of the third generation, with the electroweak gauge couplings off.
//!
//! It is derived from the superpotential and the soft terms, with u = H_u and d = (−H_d⁻*, H_d⁰*),
//! and holds every term of order α_t α_s, α_b α_s and (α_t + α_b + α_τ)². In this limit the Higgs
//! bosons form a massless doublet sin β u + cos β d and a doublet cos β u − sin β d of mass m_A,
//! whatever the background is.

use super::vacuum::Vacuum;
use crate::math::Complex;
use crate::solver::LOOP;
use crate::solver::fields::{DOWN, LEPTON, THIRD, UP, yukawa_fields};
use crate::solver::parameters::Parameters;

/// A Higgs doublet of definite mass, with its share of u and of d.
struct Higgs {
    mass_sq: f64,
    up: f64,
    down: f64,
}

/// A sfermion of definite mass, with its left and right components.
struct Sfermion {
    mass_sq: f64,
    left: Complex,
    right: Complex,
}

/// A fermion and its two superpartners in the background.
struct Flavour {
    yukawa: f64,
    trilinear: f64,
    /// The neutral Higgs field that gives the fermion its mass: u⁰ or d⁰*.
    higgs: Complex,
    sfermions: [Sfermion; 2],
    /// ⟨|f_L|²⟩, ⟨|f_R|²⟩ and ⟨f_L f_R*⟩.
    left_sq: f64,
    right_sq: f64,
    left_right: Complex,
}

impl Flavour {
    fn mass(&self) -> Complex {
        self.yukawa * self.higgs
    }

    fn mass_sq(&self) -> f64 {
        self.mass().norm_sqr()
    }
}

/// The potential as a function of the neutral Higgs fields.
pub struct Potential<'a> {
    p: &'a Parameters,
    vacuum: Vacuum,
    higgses: [Higgs; 2],
}

impl<'a> Potential<'a> {
    pub fn new(p: &'a Parameters, pseudoscalar_mass_sq: f64) -> Self {
        let [cos, sin] = p.vev.map(|vev| vev / p.vev_sq().sqrt());
        let higgses = [
            Higgs { mass_sq: 0.0, up: sin, down: cos },
            Higgs { mass_sq: pseudoscalar_mass_sq, up: cos, down: -sin },
        ];
        Self { p, vacuum: Vacuum { scale_sq: p.scale * p.scale }, higgses }
    }

    /// The value at √2 d⁰ = `vev[0]` and √2 u⁰ = `vev[1]` exp(i `phase`).
    pub fn at(&self, vev: [f64; 2], phase: f64) -> f64 {
        let p = self.p;
        let [down, up] = vev.map(|vev| vev * std::f64::consts::FRAC_1_SQRT_2);
        let (down, up) = (Complex::from(down), Complex::from_polar(up, phase));
        let top = self.flavour(UP, p.yukawa[UP], up, down);
        let bottom = self.flavour(DOWN, p.yukawa[DOWN], down, up.conj());
        let tau = self.flavour(LEPTON, p.yukawa[LEPTON], down, up.conj());
        let neutrino = self.flavour(LEPTON, 0.0, up, down);

        let strong = 4.0 * p.gauge[2].powi(2) * (self.strong(&top) + self.strong(&bottom));
        let doublets = 3.0 * self.doublet(&top, &bottom) + self.doublet(&neutrino, &tau);
        // The F-terms of the Higgs fields, with each factor closed into a colour loop of its own.
        let f_terms = (3.0 * top.yukawa * top.left_right).norm_sqr()
            + (3.0 * bottom.yukawa * bottom.left_right + tau.yukawa * tau.left_right).norm_sqr();
        LOOP * LOOP * (strong + doublets + f_terms)
    }

    /// Diagonalises the sfermions of a fermion that takes its mass from `higgs`, and not from `other`.
    fn flavour(&self, kind: usize, yukawa: f64, higgs: Complex, other: Complex) -> Flavour {
        let [_, doublet, singlet] = yukawa_fields(kind, THIRD);
        let trilinear = self.p.trilinear[kind][THIRD];
        let [left, right] = [doublet, singlet].map(|i| self.p.soft_sq[i] + (yukawa * higgs).norm_sqr());
        let (mixing, phase) = (yukawa * (trilinear * higgs - self.p.mu * other)).to_polar();

        let (sin, cos) = (0.5 * (2.0 * mixing).atan2(left - right)).sin_cos();
        let (mean, split) = (0.5 * (left + right), mixing.hypot(0.5 * (left - right)));
        // A mass that only the electroweak D-terms keep from being tachyonic counts by its size.
        let sfermions =
            [(mean + split, cos, sin), (mean - split, -sin, cos)].map(|(mass_sq, left, right)| Sfermion {
                mass_sq: mass_sq.abs(),
                left: left.into(),
                right: Complex::from_polar(right, phase),
            });

        let (mut left_sq, mut right_sq, mut left_right) = (0.0, 0.0, Complex::ZERO);
        for sfermion in &sfermions {
            let ring = self.vacuum.ring(sfermion.mass_sq);
            left_sq += ring * sfermion.left.norm_sqr();
            right_sq += ring * sfermion.right.norm_sqr();
            left_right += ring * sfermion.left * sfermion.right.conj();
        }
        Flavour { yukawa, trilinear, higgs, sfermions, left_sq, right_sq, left_right }
    }

    /// Gluon, gluino and D-term diagrams of one quark, in units of g₃² C_F N_c.
    fn strong(&self, quark: &Flavour) -> f64 {
        let (vacuum, gluino, mass_sq) = (self.vacuum, self.p.gaugino[2], quark.mass_sq());
        let mut sum =
            2.0 * vacuum.ring(mass_sq).powi(2) - 4.0 * mass_sq * vacuum.sunset(0.0, mass_sq, mass_sq);
        for &Sfermion { mass_sq: x, left, right } in &quark.sfermions {
            sum += 0.5 * vacuum.ring(x).powi(2) + 2.0 * x * vacuum.sunset(0.0, x, x);
            let flipping = -2.0 * gluino * (left * right.conj() * quark.mass()).re;
            sum += vacuum.fermion_sunset([mass_sq, gluino * gluino], x, 2.0, flipping);
        }
        sum + 0.5 * (quark.left_sq.powi(2) + quark.right_sq.powi(2)) - quark.left_right.norm_sqr()
    }

    /// The Yukawa diagrams of one colour of a doublet and its singlets.
    fn doublet(&self, up: &Flavour, down: &Flavour) -> f64 {
        let mut sum = self.higgsinos(up, down) + self.higgsinos(down, up);
        let left_sq = up.left_sq + down.left_sq;
        sum += left_sq * (up.yukawa.powi(2) * up.right_sq + down.yukawa.powi(2) * down.right_sq);
        for higgs in &self.higgses {
            sum += self.neutral_higgs(up, left_sq, higgs.mass_sq, [higgs.up, higgs.down])
                + self.neutral_higgs(down, left_sq, higgs.mass_sq, [higgs.down, higgs.up])
                + self.charged_higgs(up, down, higgs);
        }
        sum
    }

    /// The sfermions of `flavour`, with a neutral higgsino and its fermion, or a charged one and its partner.
    fn higgsinos(&self, flavour: &Flavour, partner: &Flavour) -> f64 {
        let (mu, y, partner_y) = (self.p.mu, flavour.yukawa, partner.yukawa);
        let diagrams = flavour.sfermions.iter().map(|&Sfermion { mass_sq, left, right }| {
            let keeping = (y * right).norm_sqr() + (partner_y * left).norm_sqr();
            let flipping = y * partner_y * mu * (left * right.conj() * partner.mass().conj()).re;
            self.vacuum.fermion_sunset([flavour.mass_sq(), mu * mu], mass_sq, y * y, 0.0)
                + self.vacuum.fermion_sunset([partner.mass_sq(), mu * mu], mass_sq, keeping, flipping)
        });
        diagrams.sum()
    }

    /// One flavour with the neutral member of a Higgs doublet, and its quartic terms with both members.
    /// `own` is the doublet's share of the Higgs field that gives this flavour its mass.
    fn neutral_higgs(&self, flavour: &Flavour, left_sq: f64, mass_sq: f64, [own, other]: [f64; 2]) -> f64 {
        let y = flavour.yukawa;
        let diagonal = y * own * flavour.mass().conj();
        let flip = y * (flavour.trilinear * own - self.p.mu * other);
        let vertex = [[diagonal, Complex::ZERO], [flip.into(), diagonal]];
        let strength = (y * own).powi(2);
        self.scalar_sunsets(flavour, flavour, vertex, mass_sq)
            + self.vacuum.fermion_sunset([flavour.mass_sq(); 2], mass_sq, strength, 0.0)
            + strength * self.vacuum.ring(mass_sq) * (left_sq + 2.0 * flavour.right_sq)
    }

    /// Both flavours with the charged member of a Higgs doublet.
    fn charged_higgs(&self, up: &Flavour, down: &Flavour, higgs: &Higgs) -> f64 {
        let (a, b) = (-up.yukawa * higgs.up, down.yukawa * higgs.down);
        let left_left = a * up.mass().conj() + b * down.mass();
        let right_right = b * up.mass() + a * down.mass().conj();
        let left_right = b * down.trilinear - down.yukawa * self.p.mu * higgs.up;
        let right_left = a * up.trilinear + up.yukawa * self.p.mu * higgs.down;
        let vertex = [[left_left, left_right.into()], [right_left.into(), right_right]];
        let flipping = a * b * (up.mass() * down.mass()).re;
        let fermions = [up.mass_sq(), down.mass_sq()];
        self.scalar_sunsets(up, down, vertex, higgs.mass_sq)
            + self.vacuum.fermion_sunset(fermions, higgs.mass_sq, a * a + b * b, flipping)
    }

    /// The diagrams of a term f_a* `vertex[a][b]` f′_b φ + h.c. in the potential, where a and b are L or R.
    fn scalar_sunsets(
        &self,
        first: &Flavour,
        second: &Flavour,
        vertex: [[Complex; 2]; 2],
        higgs: f64,
    ) -> f64 {
        let mut sum = 0.0;
        for i in &first.sfermions {
            for j in &second.sfermions {
                let [left, right] = vertex.map(|row| row[0] * j.left + row[1] * j.right);
                let strength = (i.left.conj() * left + i.right.conj() * right).norm_sqr();
                if strength != 0.0 {
                    sum -= strength * self.vacuum.sunset(i.mass_sq, j.mass_sq, higgs);
                }
            }
        }
        sum
    }
}
