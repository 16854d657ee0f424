//! Measures how often each flavour rejects programs that have no written type.

use mplc_spec::Flavour;
use mplc_stability::{RankOne, measure_rank_one};

fn main() {
    let RankOne { programs, rejected, shortest_rejected } = measure_rank_one(0, 20_000);
    println!("Of {programs} programs that an eager flavour accepts:");
    for (flavour, count) in Flavour::ALL.into_iter().zip(rejected) {
        println!(
            "  {flavour:13} rejects {count:5} ({:.2}%)",
            100.0 * count as f64 / programs as f64
        );
    }
    if let Some(program) = shortest_rejected {
        print!("The shortest that is rejected:\n{program}");
    }
}
