//! Grows a set of claims until each has an argument that uses only claims of the set.
//!
//! An argument may use any claim that seems to hold, which then needs an argument of its own. A claim
//! without one is dropped for good, and those that used it look for another.

use rustc_hash::FxHashMap;

use super::certificate::{Argument, Certificate, Claim, ClaimId, Move};
use super::guesses::Guesses;
use super::joint::Joint;
use super::reduction::{Case, Reducer, Size, Step, Use};
use crate::grammar::Symbol;
use crate::support::{BitSet, Budget, GaveUp, IndexVec};

enum Standing {
    Open,
    Dropped,
    Argued(Argument, Vec<Link>),
}

/// A [`Use`] of a claim that has a number.
#[derive(Clone, Copy)]
struct Link {
    to: ClaimId,
    is_shorter: bool,
    children: u32,
}

/// An [`Argument`] whose claims have no numbers yet.
struct Draft {
    pivot: usize,
    cases: Vec<Vec<Step>>,
}

struct Entry {
    claim: Claim,
    standing: Standing,
    /// All whose argument uses it, and some whose argument once did.
    users: Vec<ClaimId>,
}

/// How a claim leads to the one that is being argued, by uses of which none is shorter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Way {
    /// Every use on every way is smaller. This is the claim's pivot.
    Smaller(usize),
    Other,
}

pub(super) struct Search<'a> {
    joint: &'a Joint,
    size: Size,
    entries: IndexVec<ClaimId, Entry>,
    numbers: FxHashMap<Claim, ClaimId>,
}

impl<'a> Search<'a> {
    /// Above the price of all the known claims of an argument.
    const NEW_CLAIM: u32 = 1000;

    pub(super) fn new(joint: &'a Joint, goal: Claim, size: Size) -> Self {
        let mut search =
            Self { joint, size, entries: IndexVec::default(), numbers: FxHashMap::default() };
        search.number(goal);
        search
    }

    /// `None` once the goal is dropped. A call that ran out of budget can be repeated with more.
    pub(super) fn run(
        &mut self,
        guesses: &mut Guesses<'a>,
        budget: &mut Budget,
    ) -> Result<Option<Certificate>, GaveUp> {
        while !matches!(self.entries[ClaimId::new(0)].standing, Standing::Dropped) {
            let needed = self.needed();
            budget.spend(10 * needed.len())?;
            let is_open = |&id: &ClaimId| matches!(self.entries[id].standing, Standing::Open);
            let Some(open) = needed.iter().copied().find(is_open) else {
                return Ok(Some(self.certificate(&needed)));
            };
            match self.cheapest_cases(open, guesses, budget)? {
                Some(draft) => self.adopt(open, draft),
                None => self.drop_claim(open),
            }
        }
        Ok(None)
    }

    fn links(&self, id: ClaimId) -> &[Link] {
        match &self.entries[id].standing {
            Standing::Argued(_, links) => links,
            Standing::Open | Standing::Dropped => &[],
        }
    }

    /// The claims that the goal rests on, nearest first.
    fn needed(&self) -> Vec<ClaimId> {
        let (mut needed, mut seen) = (vec![ClaimId::new(0)], BitSet::new(self.entries.len()));
        seen.insert(needed[0]);
        let mut next = 0;
        while let Some(&id) = needed.get(next) {
            needed.extend(self.links(id).iter().map(|link| link.to).filter(|&to| seen.insert(to)));
            next += 1;
        }
        needed
    }

    /// The pivot whose cases need the fewest and smallest new claims, with those cases.
    fn cheapest_cases(
        &self,
        id: ClaimId,
        guesses: &mut Guesses<'a>,
        budget: &mut Budget,
    ) -> Result<Option<Draft>, GaveUp> {
        let (grammar, Claim { form, target }) =
            (&self.joint.model.grammar, &self.entries[id].claim);
        let (mut best, mut lowest) = (None, u32::MAX);
        'pivots: for (pivot, symbol) in form.iter().enumerate() {
            let Some(variable) = symbol.variable().filter(|_| lowest >= Self::NEW_CLAIM) else {
                continue;
            };
            let ways = self.ways_to(id, pivot, budget);
            let price = |used: &Use| self.price(used, &ways);
            let mut reducer =
                Reducer { joint: self.joint, guesses, size: self.size, price: &price };
            let (mut cases, mut total) = (Vec::new(), 0u32);
            for &rule in grammar.rules_of(variable) {
                let body = grammar.body(rule);
                let form = [&form[..pivot], body, &form[pivot + 1..]].concat();
                let case = Case { form, children: pivot..pivot + body.len(), target: *target };
                let Some((steps, cost)) = reducer.reduce(&case, budget)? else { continue 'pivots };
                total = total.saturating_add(cost);
                if total >= lowest {
                    continue 'pivots;
                }
                cases.push(steps);
            }
            (best, lowest) = (Some(Draft { pivot, cases }), total);
        }
        Ok(best)
    }

    /// The claims from which a use by `id` would close a circle without a shorter use.
    fn ways_to(&self, id: ClaimId, pivot: usize, budget: &mut Budget) -> FxHashMap<ClaimId, Way> {
        let mut ways = FxHashMap::from_iter([(id, Way::Smaller(pivot))]);
        let mut work = vec![id];
        while let Some(used) = work.pop() {
            for &user in &self.entries[used].users {
                let Standing::Argued(argument, links) = &self.entries[user].standing else {
                    continue;
                };
                budget.charge(2 + links.len());
                for link in links.iter().filter(|link| link.to == used && !link.is_shorter) {
                    let way = match ways[&used] {
                        Way::Smaller(pivot) if link.children >> pivot & 1 == 1 => {
                            Way::Smaller(argument.pivot)
                        }
                        _ => Way::Other,
                    };
                    if ways.get(&user).is_none_or(|&known| known < way) {
                        ways.insert(user, way);
                        work.push(user);
                    }
                }
            }
        }
        ways
    }

    fn price(&self, used: &Use, ways: &FxHashMap<ClaimId, Way>) -> Option<u32> {
        let weight = |symbol: &Symbol| match symbol.variable() {
            Some(variable) if self.joint.is_target(variable) => 10,
            Some(_) => 11,
            None => 8,
        };
        let size: u32 = used.claim.form.iter().map(weight).sum();
        let Some(id) = self.numbers.get(&used.claim) else {
            return Some(Self::NEW_CLAIM + 4 * size * size);
        };
        let closes_no_bad_circle = used.is_shorter
            || match ways.get(id) {
                None => true,
                Some(Way::Smaller(pivot)) => used.children >> pivot & 1 == 1,
                Some(Way::Other) => false,
            };
        match self.entries[*id].standing {
            Standing::Dropped => None,
            _ if !closes_no_bad_circle => None,
            Standing::Argued(..) => Some(1),
            Standing::Open => Some(size),
        }
    }

    fn number(&mut self, claim: Claim) -> ClaimId {
        *self.numbers.entry(claim).or_insert_with_key(|claim| {
            self.entries.push(Entry {
                claim: claim.clone(),
                standing: Standing::Open,
                users: Vec::new(),
            })
        })
    }

    fn adopt(&mut self, id: ClaimId, Draft { pivot, cases }: Draft) {
        let mut links = Vec::new();
        let mut as_move = |step| match step {
            Step::Shift => Move::Shift,
            Step::Empty(variable) => Move::Empty(variable),
            Step::Rule(rule) => Move::Rule(rule),
            Step::Use(Use { claim, is_shorter, children }) => {
                let to = self.number(claim);
                if !self.entries[to].users.contains(&id) {
                    self.entries[to].users.push(id);
                }
                links.push(Link { to, is_shorter, children });
                Move::Claim(to)
            }
        };
        let cases =
            cases.into_iter().map(|steps| steps.into_iter().map(&mut as_move).collect()).collect();
        self.entries[id].standing = Standing::Argued(Argument { pivot, cases }, links);
    }

    fn drop_claim(&mut self, id: ClaimId) {
        self.entries[id].standing = Standing::Dropped;
        for user in std::mem::take(&mut self.entries[id].users) {
            if self.links(user).iter().any(|link| link.to == id) {
                self.entries[user].standing = Standing::Open;
            }
        }
    }

    /// `needed` are all argued, and are numbered anew in their order.
    fn certificate(&self, needed: &[ClaimId]) -> Certificate {
        let numbers: FxHashMap<ClaimId, ClaimId> =
            needed.iter().copied().zip((0..).map(ClaimId::new)).collect();
        let renumbered = |&id: &ClaimId| {
            let Entry { claim, standing: Standing::Argued(argument, _), .. } = &self.entries[id]
            else {
                return None;
            };
            let mut argument = argument.clone();
            for step in argument.cases.iter_mut().flatten() {
                if let Move::Claim(used) = step {
                    *used = numbers[used];
                }
            }
            Some((claim.clone(), argument))
        };
        needed.iter().filter_map(renumbered).collect()
    }
}
