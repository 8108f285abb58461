//! Definitions and results as each version of their formats has them. Those files never change.

use std::path::Path;

use parquet::file::reader::{FileReader, SerializedFileReader};

use crate::{Place, by_point, rows};

const VERSION_1: &str = "tests/scan/version-1";

fn scanned(definition: &str) -> Place {
    let place = Place::new();
    place.write("scan.toml", std::fs::read(Path::new(VERSION_1).join(definition)).unwrap());
    place.run("scan scan.toml -o out.parquet");
    place
}

#[test]
fn a_grid_keeps_its_points_and_its_columns() {
    let [parquet, csv] = ["grid.parquet", "grid.csv"].map(|name| Path::new(VERSION_1).join(name));
    let (place, stored) = (scanned("grid.toml"), rows(&parquet));
    assert_eq!(stored, rows(&csv));
    let today = place.rows("out.parquet");
    for column in ["schema_version", "point", "a0", "m0", "m12", "tan_beta"] {
        assert_eq!(by_point(&today, column), by_point(&stored, column), "{column}");
    }

    let [old, new] = [parquet, place.path("out.parquet")].map(|path| {
        let reader = SerializedFileReader::try_from(path.as_path()).unwrap();
        reader.metadata().file_metadata().schema().get_fields().to_vec()
    });
    assert!(old.iter().all(|column| new.contains(column)), "{new:#?}");
}

/// The values come from a separate program that follows the recipe in `docs/scans.md`.
#[test]
fn a_random_scan_keeps_its_points() {
    let rows = scanned("random.toml").rows("out.parquet");
    let expected = [
        ("m0", [615.9590424984285, 523.3275219957005, 307.43661628849327]),
        ("m12", [431.07055010216567, 714.9622275178742, 684.8791346598377]),
        ("a0", [-187.974001886677, -265.14522388944056, -293.50580098335865]),
        ("tan_beta", [10.0, 15.0, 5.0]),
        ("sign_mu", [-1.0, -1.0, 1.0]),
    ];
    for (column, expected) in expected {
        let values = by_point(&rows, column).into_iter().map(|text| text.parse::<f64>().unwrap());
        let agree = values.zip(expected).filter(|(value, expected)| (value / expected - 1.0).abs() < 1e-14);
        assert_eq!(agree.count(), 3, "{column}");
    }
}
