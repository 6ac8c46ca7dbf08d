//! Horn-SAT as the emptiness of a grammar, after section 6 of Bouajjani et al. (2000).
//!
//! The clause `¬a ∨ ¬b ∨ c` becomes the rule `c → a b`, and a clause without a positive literal
//! becomes a rule for `false`. An atom is forced to be true exactly when it is productive, so the
//! formula is satisfiable exactly when the language of `false` is empty.
//!
//!     cargo run --example horn_sat < examples/horn.cnf

use std::collections::BTreeSet;

use prestar::{Grammar, Language, Symbol};

/// The clauses of a formula in DIMACS form.
fn read_dimacs(text: &str) -> Result<Vec<Vec<i64>>, String> {
    let lines = text.lines().map(str::trim).take_while(|line| !line.starts_with('%'));
    let words = lines.filter(|line| !line.starts_with(['c', 'p'])).flat_map(str::split_whitespace);
    let literals = words.map(|word| word.parse().map_err(|_| format!("{word:?} is not a literal")));
    let literals = literals.collect::<Result<Vec<i64>, _>>()?;
    let clauses = literals.split_inclusive(|&literal| literal == 0);
    Ok(clauses.map(|clause| clause.strip_suffix(&[0]).unwrap_or(clause).to_vec()).collect())
}

/// The true atoms of the least model; `None` if there is no model.
fn solve(clauses: &[Vec<i64>]) -> Result<Option<BTreeSet<u64>>, String> {
    let mut rules = Vec::new();
    for clause in clauses {
        let positive = BTreeSet::from_iter(clause.iter().filter(|&&literal| literal > 0));
        if positive.len() > 1 {
            return Err(format!("{clause:?} is no Horn clause: it has two positive literals"));
        }
        let head = positive.first().map_or("false".to_owned(), ToString::to_string);
        let negative = clause.iter().filter(|&&literal| literal < 0);
        rules.push((head, negative.map(|it| Symbol::variable(it.unsigned_abs().to_string()))));
    }
    let grammar = Grammar::from_rules("false", rules);
    let forced =
        grammar.variables().filter(|atom| grammar.facts(atom).is_some_and(|it| it.productive));
    Ok((grammar.language() == Language::Empty).then(|| forced.flat_map(str::parse).collect()))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let clauses = read_dimacs(&std::io::read_to_string(std::io::stdin())?)?;
    let Some(model) = solve(&clauses)? else {
        println!("s UNSATISFIABLE");
        return Ok(());
    };
    let atoms = BTreeSet::from_iter(clauses.iter().flatten().map(|it| it.unsigned_abs()));
    let value = |atom| format!("{}{atom} ", if model.contains(atom) { "" } else { "-" });
    println!("s SATISFIABLE\nv {}0", String::from_iter(atoms.iter().map(value)));
    Ok(())
}

#[test]
fn the_least_model_equals_brute_force() {
    for seed in 0..1000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = "c random\np cnf 6 0\n".to_owned();
        for _ in 0..rng.usize(..12) {
            text.extend((0..rng.usize(..3)).map(|_| format!("-{} ", rng.i64(1..=6))));
            text.extend((rng.usize(..5) > 0).then(|| format!("{} ", rng.i64(1..=6))));
            text += "0\n";
        }
        let clauses = read_dimacs(&text).unwrap();
        let holds =
            |bits: u32, literal: i64| (bits >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        let models =
            (0..64).filter(|&bits| clauses.iter().all(|it| it.iter().any(|&it| holds(bits, it))));
        let least = models.min_by_key(|bits| bits.count_ones());
        let expected =
            least.map(|bits| (1..=6).filter(|atom| bits >> (atom - 1) & 1 == 1).collect());
        assert_eq!(solve(&clauses), Ok(expected), "{text}");
    }
    assert!(solve(&[vec![1, 2]]).unwrap_err().contains("no Horn clause"));
}
