//! Checks a certificate. A proof by induction is right if this file is, whatever the search does.
//!
//! Suppose that a claim fails for some word, with some tree for each symbol of its form. The rule at the
//! root of the pivot's tree picks a case, and one of the claims which that case uses must fail too.
//! Its word is a part of the first, so it is no longer, and there are three kinds of use:
//!
//! - *Shorter:* the use leaves out a symbol that cannot vanish, so the word is shorter.
//! - *Smaller:* the pivot of the used claim is a symbol of the rule's body, so its tree is smaller.
//! - Any other, which must not lie on a circle of uses unless that has a shorter one.
//!
//! So failures cannot lead to further failures for ever, and there is none.

use super::certificate::{Certificate, Claim, ClaimId, Move};
use crate::analysis::Model;
use crate::grammar::{Rule, Symbol};
use crate::support::{Components, IndexJagged};

/// A use of a claim for a word that need not be shorter.
struct Use {
    by: ClaimId,
    of: ClaimId,
    is_smaller: bool,
}

/// A symbol on the stack.
struct Entry {
    symbol: Symbol,
    /// How many symbols that cannot vanish it was made from.
    solid: usize,
    /// Whether it is a symbol of the rule's body, as it was shifted.
    is_child: bool,
}

pub(super) fn proves(model: &Model, certificate: &Certificate, goal: &Claim) -> bool {
    let mut uses = Vec::new();
    let all_cases_hold = certificate.indices().all(|id| {
        let (claim, argument) = &certificate[id];
        let Some(&Symbol::Variable(pivot)) = claim.form.get(argument.pivot) else { return false };
        let rules = model.grammar.rules_of(pivot);
        rules.len() == argument.cases.len()
            && rules.iter().zip(&argument.cases).all(|(&rule, moves)| {
                replay(model, certificate, (id, rule), moves, &mut uses).is_some()
            })
    });
    if !all_cases_hold || certificate.first().is_none_or(|(first, _)| first != goal) {
        return false;
    }
    let graph = IndexJagged::grouped(certificate.len(), uses.iter().map(|each| (each.by, each.of)));
    let circles = Components::new(&graph).of;
    uses.iter().all(|each| each.is_smaller || circles[each.by] != circles[each.of])
}

/// `None` unless `moves` make the target of this case.
fn replay(
    Model { grammar, facts, .. }: &Model,
    certificate: &Certificate,
    (id, rule): (ClaimId, Rule),
    moves: &[Move],
    uses: &mut Vec<Use>,
) -> Option<()> {
    let (claim, argument) = &certificate[id];
    let parts = [
        (&claim.form[..argument.pivot], false),
        (grammar.body(rule), true),
        (&claim.form[argument.pivot + 1..], false),
    ];
    let mut input = parts.into_iter().flat_map(|(symbols, is_child)| {
        symbols.iter().map(move |&symbol| Entry {
            symbol,
            solid: usize::from(!facts.is_nullable(symbol)),
            is_child,
        })
    });
    let all_solid: usize = input.clone().map(|entry| entry.solid).sum();
    let mut stack: Vec<Entry> = Vec::new();
    for &step in moves {
        let (form, target) = match step {
            Move::Shift => {
                stack.push(input.next()?);
                continue;
            }
            Move::Empty(variable) if facts.is_nullable(variable) => (&[][..], variable),
            Move::Empty(_) => return None,
            Move::Rule(rule) => (grammar.body(rule), grammar.head(rule)),
            Move::Claim(used) => (&certificate[used].0.form[..], certificate[used].0.target),
        };
        let taken = stack.split_off(stack.len().checked_sub(form.len())?);
        if !taken.iter().map(|entry| &entry.symbol).eq(form) {
            return None;
        }
        let solid = taken.iter().map(|entry| entry.solid).sum();
        if let Move::Claim(used) = step
            && solid == all_solid
        {
            let is_smaller = taken.get(certificate[used].1.pivot)?.is_child;
            uses.push(Use { by: id, of: used, is_smaller });
        }
        stack.push(Entry { symbol: target.into(), solid, is_child: false });
    }
    let is_target = matches!(&stack[..], [only] if only.symbol == claim.target.into());
    (is_target && input.next().is_none()).then_some(())
}
