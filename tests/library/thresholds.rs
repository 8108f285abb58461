//! Total widths under `best` across the W, Z and top thresholds.

#[path = "../../examples/thresholds/sweeps.rs"]
mod sweeps;

use sweeps::Sweep;

#[test]
fn no_step_of_50_mev_changes_a_width_by_a_tenth() {
    for sweep in Sweep::all() {
        for &(name, threshold) in &sweep.thresholds {
            // Four-body widths are slow without optimisation, so the stop's W gets the shorter run.
            let steps = if name == "b W" { 6 } else { 160 };
            let width = |step: i32| sweep.width(threshold + 0.05 * (f64::from(step) + 0.5), &[]);
            let widths: Vec<_> = (-steps..steps).map(width).collect();
            for pair in widths.windows(2) {
                assert!((1.0..1.1).contains(&(pair[1] / pair[0])), "{} at {name}: {pair:?}", sweep.title);
            }
        }
    }
}

#[test]
fn far_from_thresholds_the_widths_are_those_on_shell() {
    for sweep in Sweep::all() {
        let gap = sweep.range[1] + 30.0;
        let ratio = sweep.width(gap, &[]) / sweep.width(gap, &[("multibody", "off")]);
        assert!((ratio - 1.0).abs() < 0.01, "{}: {ratio}", sweep.title);
    }
}

#[test]
fn above_a_threshold_nothing_is_counted_twice() {
    // The sum is what a Breit-Wigner line gives, which four widths above threshold is close to the on-shell result.
    for sweep in Sweep::all() {
        let gap = sweep.thresholds[sweep.thresholds.len() - 1].1 + 10.0;
        let ratio = sweep.width(gap, &[]) / sweep.width(gap, &[("multibody", "off")]);
        assert!((0.95..1.2).contains(&ratio), "{}: {ratio}", sweep.title);
    }
}
