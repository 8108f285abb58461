//! Draws total widths across the W, Z and top thresholds under both presets, in steps of 50 MeV.
//!
//!     cargo run --release --example thresholds > docs/thresholds.svg
//!
//! The largest change in one step goes to standard error.

mod sweeps;

use sweeps::Sweep;

const STEP: f64 = 0.05;
/// The size of a panel's frame, and the room around it.
const FRAME: [f64; 2] = [240.0, 200.0];
const MARGIN: [f64; 2] = [60.0, 40.0];
const PRESETS: [(&str, &str); 2] = [("legacy", "#d55e00"), ("best", "#0072b2")];

fn text([x, y]: [f64; 2], anchor: &str, colour: &str, words: &str) {
    println!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#);
}

fn line(points: &[[f64; 2]], colour: &str, thickness: f64) {
    // Points closer than two pixels to the last one add nothing.
    let mut points = points.to_vec();
    points.dedup_by(|a, b| (a[0] - b[0]).hypot(a[1] - b[1]) < 2.0);
    let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    println!(
        r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{thickness}"/>"#,
        points.join(" ")
    );
}

fn panel(sweep: &Sweep, left: f64) {
    let ([first, last], bottom, right) = (sweep.range, MARGIN[1] + FRAME[1], left + FRAME[0]);
    let gaps: Vec<_> = (0..=((last - first) / STEP) as u32).map(|i| first + f64::from(i) * STEP).collect();
    let curves = PRESETS.map(|(preset, _)| -> Vec<_> {
        gaps.iter().map(|&gap| sweep.width(gap, &[("preset", preset)]).log10()).collect()
    });
    let (low, high) = ((curves[1][0] - 0.3).floor(), curves[1][gaps.len() - 1].ceil());
    let x = |gap: f64| left + FRAME[0] * (gap - first) / (last - first);
    let y = |decade: f64| bottom - FRAME[1] * ((decade - low) / (high - low)).clamp(0.0, 1.0);

    for decade in (low as i32..=high as i32).step_by(1 + (high - low) as usize / 7) {
        let y = y(decade.into());
        line(&[[left, y], [right, y]], "#e4e4e4", 1.0);
        text([left - 5.0, y + 4.0], "end", "#333", &format!("1e{decade}"));
    }
    let spacing = if last - first > 60.0 { 20 } else { 10 };
    for gap in (first as u32..=last as u32).filter(|gap| gap % spacing == 0) {
        text([x(gap.into()), bottom + 16.0], "middle", "#333", &gap.to_string());
    }
    for &(name, gap) in &sweep.thresholds {
        line(&[[x(gap), bottom], [x(gap), MARGIN[1]]], "#999", 1.0);
        text([x(gap) + 4.0, MARGIN[1] + 14.0], "start", "#333", name);
    }
    for (row, (curve, (preset, colour))) in curves.iter().zip(PRESETS).enumerate() {
        line(
            &gaps.iter().zip(curve).map(|(&gap, &decade)| [x(gap), y(decade)]).collect::<Vec<_>>(),
            colour,
            1.6,
        );
        text([right - 4.0, bottom - 8.0 - 15.0 * row as f64], "end", colour, preset);
        let largest = curve.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
        eprintln!("{}, {preset}: at most a factor {:.3} in one step", sweep.title, 10f64.powf(largest));
    }
    let middle = left + FRAME[0] / 2.0;
    text([middle, MARGIN[1] - 14.0], "middle", "#000", &format!("{}: total width in GeV", sweep.title));
    text([middle, bottom + 34.0], "middle", "#333", "Mass above the lightest neutralino in GeV");
}

fn main() {
    let (width, height) = (3.0 * (FRAME[0] + MARGIN[0]) + 20.0, FRAME[1] + 2.0 * MARGIN[1] + 5.0);
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">"#
    );
    println!(r#"<rect width="{width}" height="{height}" fill="white"/>"#);
    for (column, sweep) in Sweep::all().iter().enumerate() {
        panel(sweep, MARGIN[0] + column as f64 * (FRAME[0] + MARGIN[0]));
    }
    println!("</svg>");
}
