//! The canonical LR(1) automaton, made state by state: a state of the LR(0) automaton, its *core*,
//! with lookaheads for each item of its kernel. There can be exponentially many for one core.
//!
//! Whether an item has one lookahead does not depend on any other lookahead. So the automaton that
//! heeds only some of them has exactly the conflicts on those, and far fewer states.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lr0::{Item, Lr0, State};
use super::sets::{self, Lookahead, LookaheadSet, Lookaheads};
use crate::analysis::Model;
use crate::grammar::{Symbol, Variable};
use crate::support::{Budget, GaveUp, IndexJagged, IndexVec, index_type, indices};

index_type!(pub(super) struct Lr1State);

index_type! {
    /// A set of lookaheads. Equal sets have the same number.
    pub(super) struct SetId
}

index_type! {
    /// The items of a core that always have the same lookaheads: one item of the kernel, or all the
    /// rules of one predicted variable. Those of the kernel come first.
    struct Slot
}

/// How lookaheads pass through the states of one core.
struct Plan {
    items: Vec<(Item, Slot)>,
    /// What a slot has in any case, since it is written after the variable.
    written: IndexVec<Slot, LookaheadSet>,
    /// The slots whose items a slot's variable can end.
    includes: IndexJagged<Slot, Slot>,
    /// For each transition, the slot that each item of the target's kernel comes from.
    moves: Vec<(Symbol, State, Vec<Slot>)>,
}

/// A state in full.
pub(super) struct Expansion {
    /// In the order of [`Lr0::closure`].
    pub(super) items: Vec<(Item, SetId)>,
    /// Sorted by symbol.
    pub(super) moves: Vec<(Symbol, Lr1State)>,
}

type Kernel = (State, Rc<[SetId]>);

/// State `i` is the start for entry point `i`.
pub(super) struct Lr1<'a, 'b> {
    model: &'a Model,
    cores: &'b mut Lr0<'a>,
    firsts: Lookaheads<'a>,
    end: Lookahead,
    heeded: LookaheadSet,
    plans: FxHashMap<State, Rc<Plan>>,
    sets: IndexVec<SetId, LookaheadSet>,
    set_ids: FxHashMap<Vec<Lookahead>, SetId>,
    kernels: IndexVec<Lr1State, Kernel>,
    known: FxHashMap<Kernel, Lr1State>,
    /// Roughly what all this holds.
    bytes: usize,
}

impl<'a, 'b> Lr1<'a, 'b> {
    const MAX_BYTES: usize = 400_000_000;

    /// `cores` is the automaton of `model`, which has no useless rules.
    pub(super) fn new(
        model: &'a Model,
        cores: &'b mut Lr0<'a>,
        end: Lookahead,
        heeded: LookaheadSet,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let starts = indices(model.grammar.entries().len()).map(|core| (core, Rc::from([])));
        Ok(Self {
            model,
            cores,
            firsts: Lookaheads::new(model, budget)?,
            end,
            heeded,
            plans: FxHashMap::default(),
            sets: IndexVec::default(),
            set_ids: FxHashMap::default(),
            kernels: starts.collect(),
            known: FxHashMap::default(),
            bytes: 0,
        })
    }

    /// How many are known so far.
    pub(super) fn states(&self) -> usize {
        self.kernels.len()
    }

    pub(super) fn core(&self, state: Lr1State) -> State {
        self.kernels[state].0
    }

    pub(super) fn set(&self, id: SetId) -> &LookaheadSet {
        &self.sets[id]
    }

    /// The states that it leads to are known afterwards.
    pub(super) fn expand(
        &mut self,
        state: Lr1State,
        budget: &mut Budget,
    ) -> Result<Expansion, GaveUp> {
        let (core, kernel) = self.kernels[state].clone();
        let plan = self.plan(core, budget)?;
        let unions = 4 * plan.written.len() + plan.includes.items().len();
        budget.spend(60 + 2 * plan.items.len() + 4 * unions * self.firsts.union_steps())?;
        let mut sets = plan.written.clone();
        for (set, &id) in sets.iter_mut().zip(&*kernel) {
            set.union_with(&self.sets[id]);
        }
        sets::include_reached(&mut sets, &plan.includes)?;
        let mut ids: IndexVec<Slot, SetId> = kernel.iter().copied().collect();
        for set in sets.iter().skip(kernel.len()) {
            ids.push(self.id_of(set, budget)?);
        }
        budget.spend(12 * plan.moves.len())?;
        let moves = plan.moves.iter().map(|(symbol, core, slots)| {
            (*symbol, self.state_of((*core, slots.iter().map(|&slot| ids[slot]).collect())))
        });
        let moves = moves.collect();
        GaveUp::unless_within(self.bytes, Self::MAX_BYTES, "bytes of LR(1) states")?;
        let items = plan.items.iter().map(|&(item, slot)| (item, ids[slot])).collect();
        Ok(Expansion { items, moves })
    }

    fn id_of(&mut self, set: &LookaheadSet, budget: &mut Budget) -> Result<SetId, GaveUp> {
        let members = Vec::from_iter(set.iter());
        budget.spend(6 + members.len() / 2)?;
        let bytes = self.set_bytes() + 4 * members.len();
        Ok(*self.set_ids.entry(members).or_insert_with(|| {
            self.bytes += bytes;
            self.sets.push(set.clone())
        }))
    }

    fn state_of(&mut self, kernel: Kernel) -> Lr1State {
        *self.known.entry(kernel).or_insert_with_key(|kernel| {
            self.bytes += 120 + 4 * kernel.1.len();
            self.kernels.push(kernel.clone())
        })
    }

    fn set_bytes(&self) -> usize {
        48 + self.model.grammar.terminals().len() / 8
    }

    fn plan(&mut self, core: State, budget: &mut Budget) -> Result<Rc<Plan>, GaveUp> {
        if let Some(known) = self.plans.get(&core) {
            return Ok(known.clone());
        }
        let plan = Rc::new(self.new_plan(core, budget)?);
        self.bytes +=
            20 * plan.items.len() + 64 * plan.moves.len() + self.set_bytes() * plan.written.len();
        self.plans.insert(core, plan.clone());
        Ok(plan)
    }

    fn new_plan(&mut self, core: State, budget: &mut Budget) -> Result<Plan, GaveUp> {
        let grammar = &self.model.grammar;
        let mut closure = Vec::new();
        self.cores.closure(core, &mut closure);
        budget.spend(32 + 16 * closure.len())?;
        // Each predicted variable has a goto, and these are sorted.
        let (kernel_size, gotos) = (self.cores.kernel_size(core), &self.cores.gotos[core]);
        let slot_of = |variable: Variable| {
            Slot::new(kernel_size + gotos.partition_point(|&(other, _)| other < variable.into()))
        };
        let items = Vec::from_iter(closure.iter().enumerate().map(|(place, &item)| {
            let is_predicted = place >= kernel_size;
            (item, if is_predicted { slot_of(grammar.head(item.rule)) } else { Slot::new(place) })
        }));
        let mut written: IndexVec<Slot, _> =
            sets::empty_sets(grammar, kernel_size + gotos.len(), budget)?;
        if let Some(&entry) = grammar.entries().get(core.index()) {
            written[slot_of(entry)].insert(self.end);
        }
        let (mut includes, mut first) = (Vec::new(), self.firsts.empty_set());
        for &(item, slot) in &items {
            let unread = &grammar.body(item.rule)[item.dot as usize..];
            let [Symbol::Variable(next), ref rest @ ..] = *unread else { continue };
            let mut unions = 2;
            let rest = rest.iter().copied().inspect(|_| unions += 1);
            if self.firsts.first_of(rest, &mut first) {
                includes.push((slot_of(next), slot));
            }
            budget.spend(unions * self.firsts.union_steps())?;
            written[slot_of(next)].union_with(&first);
        }
        for set in written.iter_mut() {
            let members = Vec::from_iter(set.iter());
            budget.spend(members.len())?;
            let unheeded = members.into_iter().filter(|&member| !self.heeded.contains(member));
            unheeded.for_each(|member| set.remove(member));
        }
        Ok(Plan {
            includes: IndexJagged::grouped(written.len(), includes.iter().copied()),
            moves: self.moves(core, &items),
            items,
            written,
        })
    }

    fn moves(&self, core: State, items: &[(Item, Slot)]) -> Vec<(Symbol, State, Vec<Slot>)> {
        let moving = items
            .iter()
            .filter_map(|&(item, slot)| Some((self.cores.next_symbol(item)?, item, slot)));
        // A kernel is sorted by item too.
        let mut moving = Vec::from_iter(moving);
        moving.sort_unstable();
        let mut moving = moving.into_iter().peekable();
        let transitions = self.cores.gotos[core].iter().chain(&self.cores.shifts[core]);
        let moves = transitions.map(|&(symbol, target)| {
            let kernel = std::iter::from_fn(|| moving.next_if(|&(read, ..)| read == symbol));
            (symbol, target, kernel.map(|(.., slot)| slot).collect())
        });
        moves.collect()
    }
}
