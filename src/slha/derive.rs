//! What a file leaves out, derived from the rest of it. Each step says what it assumed.

use std::f64::consts::{PI, SQRT_2};

use super::Slha;
use super::blocks::Blocks;
use crate::error::{Error, Warning};
use crate::options::Options;
use crate::particle::Particle;
use crate::running::{drbar_alpha_s, drbar_mass_ratio};
use crate::spectrum::entry::{Entry, Index};
use crate::spectrum::{Couplings, Delta, SpectrumData, gmsb_gravitino_mass};
use crate::standard_model::StandardModel;

/// The blocks all of whose entries can be derived.
pub const DERIVABLE: [&str; 10] = ["SMINPUTS", "ALPHA", "HMIX", "GAUGE", "YU", "YD", "YE", "AU", "AD", "AE"];

/// A spectrum that is being completed.
pub struct Gaps<'a> {
    pub slha: &'a Slha,
    pub blocks: &'a Blocks,
    pub data: &'a mut SpectrumData,
    pub missing: &'a [Entry],
    pub warnings: &'a mut Vec<Warning>,
}

/// The value of tan β that the input block for it gives, and its place.
pub fn input_tan_beta(slha: &Slha) -> Option<(f64, Entry, usize)> {
    [("EXTPAR", 25), ("MINPAR", 3)].into_iter().find_map(|(block, index)| {
        let found = slha.lookup(block, index).filter(|found| found.value > 0.0)?;
        Some((found.value, Entry::new(block, index), found.line))
    })
}

impl Gaps<'_> {
    /// The order matters: later steps use what earlier ones have filled in.
    pub fn fill(&mut self) -> Result<(), Error> {
        self.standard_model();
        self.higgs_sector()?;
        self.gauge_couplings();
        self.yukawa_and_trilinear_couplings();
        self.gravitino();
        Ok(())
    }

    fn lacks(&self, block: &'static str, index: i32) -> bool {
        self.missing.contains(&Entry::new(block, index))
    }

    fn assume(&mut self, what: &str, how: String) {
        self.warnings.push(Warning::new(format!("{what} is missing; {how}")));
    }

    fn standard_model(&mut self) {
        let mut assumed = Vec::new();
        let (missing, blocks) = (self.missing, self.blocks);
        self.data.visit(|field| {
            let elsewhere = match (field.entry.block, field.entry.index) {
                ("SMINPUTS", Index::One(4)) => Some(Entry::new("MASS", 23)),
                ("SMINPUTS", Index::One(6)) => Some(Entry::new("MASS", 6)),
                ("SMINPUTS", Index::One(7)) => Some(Entry::new("MASS", 15)),
                ("MASS", Index::One(24)) => Some(Entry::new("SMINPUTS", 9)),
                ("SMINPUTS", _) => None,
                _ => return,
            };
            if missing.contains(&field.entry) {
                match elsewhere.and_then(|entry| blocks.get(entry)).filter(|&value| value > 0.0) {
                    Some(value) => *field.value = value,
                    None => assumed.push(format!("{} ({}) = {:?}", field.entry, field.meaning, field.value)),
                }
            }
        });
        if !assumed.is_empty() {
            self.assume("Standard Model input", format!("assuming {}", assumed.join(", ")));
        }
    }

    /// The chargino mass matrix Uᵀ diag(m) V, which at tree level is [[M₂, √2 M_W sin β], [√2 M_W cos β, μ]].
    fn chargino_matrix(&self, i: usize, j: usize) -> f64 {
        (0..2).map(|k| self.data.umix[k][i] * self.data.mass_chargino[k] * self.data.vmix[k][j]).sum()
    }

    fn higgs_sector(&mut self) -> Result<(), Error> {
        let has_alpha = !self.missing.contains(&Entry::block("ALPHA"));
        if self.lacks("HMIX", 2)
            && let Some((tan_beta, source, line)) = input_tan_beta(self.slha)
        {
            // Files older than the standard keep other things in MINPAR 3, so two witnesses are asked.
            let from_charginos = (self.chargino_matrix(0, 1) / self.chargino_matrix(1, 0)).abs();
            let from_alpha = -1.0 / self.data.alpha.tan();
            let agrees = |witness: f64| (0.5..=2.0).contains(&(witness / tan_beta));
            if source.block == "MINPAR" && has_alpha && !agrees(from_charginos) && !agrees(from_alpha) {
                return Err(Error::Input(format!(
                    "HMIX 2, tan(beta), is missing, and {source} = {tan_beta} in line {line} cannot stand in for it: \
                     the chargino mixing points to {from_charginos:.1} and ALPHA to {from_alpha:.1}"
                )));
            }
            self.data.tan_beta = tan_beta;
            self.assume("HMIX 2", format!("tan(beta) = {tan_beta} is taken from {source}, without running"));
        }
        if self.lacks("HMIX", 1) {
            let (mu, source) = match self.slha.lookup("EXTPAR", 23) {
                Some(found) => (found.value, "EXTPAR 23"),
                None => (self.chargino_matrix(1, 1), "the chargino masses and mixing"),
            };
            self.data.mu = mu;
            self.assume("HMIX 1", format!("mu = {mu:.2} is taken from {source}"));
        }
        if self.lacks("HMIX", 3) {
            self.data.vev = (SQRT_2 * self.data.fermi_constant).powf(-0.5);
            self.assume("HMIX 3", format!("v = {:.2} is taken from G_F", self.data.vev));
        }
        if !has_alpha {
            let (a, z) = (self.data.mass_higgs[2].powi(2), self.data.mass_z.powi(2));
            let (sin, cos) = (2.0 * self.data.tan_beta.atan()).sin_cos();
            self.data.alpha = (-sin * (a + z)).atan2(-cos * (a - z)) / 2.0;
            self.assume("ALPHA", format!("its tree-level value {:.5} is used", self.data.alpha));
        }
        Ok(())
    }

    fn gauge_couplings(&mut self) {
        let d = *self.data;
        // At M_Z, sin²θ cos²θ = πα/(√2 G_F M_Z² ρ), with the top loop in ρ; then one-loop running in the
        // Standard Model.
        let rho = 1.0 + 3.0 * d.fermi_constant * d.mass_top.powi(2) / (8.0 * SQRT_2 * PI * PI);
        let product = PI / (d.alpha_em_inverse * SQRT_2 * d.fermi_constant * d.mass_z * d.mass_z * rho);
        let sin_squared = 0.5 - (0.25 - product).sqrt();
        let electroweak = |share: f64, slope: f64| {
            (4.0 * PI / (d.alpha_em_inverse * share - slope / (2.0 * PI) * (d.scale / d.mass_z).ln())).sqrt()
        };
        // The strong coupling of the whole MSSM, which is what one-loop corrections expect.
        let log = |mass: &f64| (mass.abs().max(d.mass_z) / d.scale).ln();
        let squarks: f64 = d.mass_squark_1.iter().chain(&d.mass_squark_2).map(log).sum();
        let below = drbar_alpha_s(StandardModel::new(&d, &Options::default()).qcd.alpha_s_at(d.scale));
        let strong = 4.0 * PI / (1.0 / below + (2.0 * log(&d.mass_gluino) + squarks / 6.0) / (2.0 * PI));

        let derived = [
            electroweak(1.0 - sin_squared, 41.0 / 6.0),
            electroweak(sin_squared, -19.0 / 6.0),
            strong.sqrt(),
        ];
        let mut assumed = Vec::new();
        for (i, name) in ["g'", "g", "g_3"].into_iter().enumerate() {
            if self.lacks("GAUGE", i as i32 + 1) {
                self.data.gauge[i] = derived[i];
                assumed.push(format!("{name} = {:.4}", derived[i]));
            }
        }
        if !assumed.is_empty() {
            let what = if assumed.len() == 3 { "GAUGE" } else { "part of GAUGE" };
            self.assume(what, format!("SMINPUTS gives {} at {:.1} GeV", assumed.join(", "), d.scale));
        }
    }

    fn yukawa_and_trilinear_couplings(&mut self) {
        let d = *self.data;
        let (couplings, qcd) = (Couplings::new(&d), StandardModel::new(&d, &Options::default()).qcd);
        let drbar =
            |mass: f64, at: f64| qcd.run_mass(mass, at, d.scale) * drbar_mass_ratio(qcd.alpha_s_at(d.scale));
        // The DRbar mass at one loop in QED.
        let tau_logarithm = 5.0 + 6.0 * (d.scale / d.mass_tau).ln();
        let tau = d.mass_tau * (1.0 - tau_logarithm / (4.0 * PI * d.alpha_em_inverse));
        for (fermion, [y, a, t], running_mass) in [
            (Particle::TOP, ["YU", "AU", "TU"], drbar(qcd.msbar_mass_at_pole(d.mass_top), d.mass_top)),
            (Particle::BOTTOM, ["YD", "AD", "TD"], drbar(d.mass_bottom, d.mass_bottom)),
            (Particle::TAU, ["YE", "AE", "TE"], tau),
        ] {
            let masses: Vec<f64> =
                fermion.sfermions().filter_map(|p| self.data.mass_mut(p).copied()).collect();
            let lacks_yukawa = self.missing.contains(&Entry::matrix(y, 3, 3));
            // Near Δ = −1 no perturbative Yukawa coupling gives the mass.
            let delta = (lacks_yukawa && fermion != Particle::TOP)
                .then(|| Delta::of(self.data, &Couplings::new(self.data), fermion).total())
                .filter(|&delta| delta > -0.7);
            let (yukawas, trilinears, mu_term) = match fermion {
                Particle::TOP => (&mut self.data.yu, &mut self.data.au, d.mu / d.tan_beta),
                Particle::BOTTOM => (&mut self.data.yd, &mut self.data.ad, d.mu * d.tan_beta),
                _ => (&mut self.data.ye, &mut self.data.ae, d.mu * d.tan_beta),
            };
            let mut assumed = Vec::new();
            if lacks_yukawa {
                yukawas[2] =
                    running_mass / (couplings.mass_per_yukawa(fermion) * (1.0 + delta.unwrap_or(0.0)));
                let loops = delta
                    .map_or("without sparticle loops".into(), |delta| format!("with Delta = {delta:.3}"));
                assumed.push((y, format!("{:.4} follows from the {fermion} mass, {loops}", yukawas[2])));
            }
            let soft = self.blocks.block(t).map(|block| block.matrix::<3>());
            for i in 0..3 {
                if self.blocks.get(Entry::matrix(a, i as i32 + 1, i as i32 + 1)).is_some()
                    || yukawas[i] == 0.0
                {
                    continue;
                } else if let Some(soft) = soft {
                    trilinears[i] = soft[i][i] / yukawas[i];
                } else if i == 2 {
                    let rows = d.sfermion_mixing(fermion);
                    let left_right: f64 =
                        rows.iter().zip(&masses).map(|([l, r], mass)| l * r * mass * mass).sum();
                    trilinears[2] = left_right / (yukawas[2] * couplings.mass_per_yukawa(fermion)) + mu_term;
                    assumed.push((
                        a,
                        format!("{:.1} follows from the sfermion masses and mixing", trilinears[2]),
                    ));
                }
            }
            for (block, how) in assumed {
                self.assume(&format!("{block} 3 3"), how);
            }
        }
    }

    fn gravitino(&mut self) {
        let value =
            |block, index| self.slha.lookup(block, index).map(|found| found.value).filter(|&x| x > 0.0);
        if self.data.mass_gravitino > 0.0 || value("MODSEL", 1) != Some(2.0) {
            return;
        }
        let (Some(lambda), Some(messenger)) = (value("MINPAR", 1), value("MINPAR", 2)) else {
            return self
                .assume("MASS 1000039", "without MINPAR 1 and 2 nothing decays to a gravitino".into());
        };
        // SuSpect counts messengers in MINPAR 6.
        let program =
            self.slha.blocks("SPINFO").any(|info| info.text.to_ascii_lowercase().contains("suspect"));
        let factor = value("MINPAR", 6).filter(|_| !program).unwrap_or(1.0);
        self.data.mass_gravitino = gmsb_gravitino_mass(lambda, messenger, factor);
        let mass = self.data.mass_gravitino;
        self.assume(
            "MASS 1000039",
            format!("MINPAR gives a gravitino mass of {mass:.4e} GeV, for c_grav = {factor}"),
        );
    }
}
