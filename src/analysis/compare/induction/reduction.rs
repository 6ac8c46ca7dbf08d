//! The cheapest way to make a target of a form, by the outer rules and by claims that seem to hold.
//!
//! It is a bottom-up parse in which any short run of symbols may be claimed to lie within a target.
//! Guesses keep it small: a part of the form is reduced only if the form still fits afterwards.

use std::ops::Range;

use super::certificate::Claim;
use super::guesses::Guesses;
use super::joint::Joint;
use crate::grammar::{Rule, Symbol, Variable};
use crate::support::{Budget, GaveUp, IndexVec, index_type};

/// A claim's form with one rule applied to its pivot.
pub(super) struct Case {
    pub(super) form: Vec<Symbol>,
    /// Where the body of that rule stands.
    pub(super) children: Range<usize>,
    pub(super) target: Variable,
}

/// A claim, and how a case uses it. The kinds of use are those of [`super::check`].
#[derive(Clone)]
pub(super) struct Use {
    pub(super) claim: Claim,
    pub(super) is_shorter: bool,
    /// A bit for each place of the claim's form. The use is smaller if the pivot's is set.
    pub(super) children: u32,
}

/// As [`super::certificate::Move`], before claims have numbers.
#[derive(Clone)]
pub(super) enum Step {
    Shift,
    Empty(Variable),
    Rule(Rule),
    Use(Use),
}

/// How large the form of a claim may be.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) variables: usize,
    pub(super) symbols: usize,
}

index_type!(struct NodeId);

/// A part of the form, reduced to one symbol.
struct Node {
    symbol: Symbol,
    cost: u32,
    step: Step,
    parts: Vec<NodeId>,
}

/// The first nodes of a claim's form or of a rule's body.
#[derive(Clone)]
struct Run {
    parts: Vec<NodeId>,
    end: usize,
    cost: u32,
    children: u32,
}

pub(super) struct Reducer<'a, 'b> {
    pub(super) joint: &'a Joint,
    pub(super) guesses: &'b mut Guesses<'a>,
    pub(super) size: Size,
    /// At least 1, or `None` if the use is not allowed.
    pub(super) price: &'b dyn Fn(&Use) -> Option<u32>,
}

impl Reducer<'_, '_> {
    /// The steps and their price.
    pub(super) fn reduce(
        &mut self,
        case: &Case,
        budget: &mut Budget,
    ) -> Result<Option<(Vec<Step>, u32)>, GaveUp> {
        let (form, length) = (&case.form, case.form.len());
        if self.guesses.among(form, &[case.target], budget)?.is_empty() {
            return Ok(None);
        }
        budget.spend(length * length)?;
        let mut chart = Chart::new(case);
        for width in 1..=length {
            for start in 0..=length - width {
                self.fill(&mut chart, start..start + width, budget)?;
            }
        }
        Ok(chart.node(self.joint, 0..length, case.target.into()).map(|root| chart.steps(root)))
    }

    fn fill(
        &mut self,
        chart: &mut Chart,
        span: Range<usize>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Case { form, target, .. } = chart.case;
        let mut targets = Vec::new();
        for candidate in self.guesses.targets(&form[span.clone()], budget)? {
            let after = [&form[..span.start], &[candidate.into()], &form[span.end..]].concat();
            if !self.guesses.among(&after, &[*target], budget)?.is_empty() {
                targets.push(candidate);
            }
        }
        // What the span becomes may become something else in turn. Rules go first, as they are free.
        let mut is_first = true;
        while !targets.is_empty() {
            let nodes = chart.nodes.len();
            for &target in &targets {
                for &rule in self.joint.model.grammar.rules_of(target) {
                    chart.try_rule(self.joint, rule, span.clone(), budget)?;
                }
            }
            if chart.nodes.len() > nodes {
                continue;
            }
            let empty = Run { parts: Vec::new(), end: span.start, cost: 0, children: 0 };
            self.try_claims(chart, &span, &empty, &targets, std::mem::take(&mut is_first), budget)?;
            if chart.nodes.len() == nodes {
                break;
            }
        }
        Ok(())
    }

    /// Tries each claim whose form begins with `run`. It recurses once for each symbol of the form.
    fn try_claims(
        &mut self,
        chart: &mut Chart,
        span: &Range<usize>,
        run: &Run,
        targets: &[Variable],
        may_split: bool,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        budget.spend(20 + 2 * targets.len())?;
        let can_gain = |&target: &Variable| chart.cost(span.clone(), target.into()) > run.cost + 1;
        let targets = Vec::from_iter(targets.iter().copied().filter(can_gain));
        let mut form = Vec::from_iter(run.parts.iter().map(|&part| chart.nodes[part].symbol));
        let variables = form.iter().filter(|symbol| symbol.variable().is_some()).count();
        if targets.is_empty() || variables > self.size.variables {
            return Ok(());
        }
        form.extend(&chart.case.form[run.end..span.end]);
        let targets = self.guesses.among(&form, &targets, budget)?;
        if run.end == span.end && variables > 0 {
            let is_solid = |symbol: &Symbol| !self.joint.model.facts.is_nullable(*symbol);
            let whole = &chart.case.form;
            let is_shorter = whole[..span.start].iter().chain(&whole[span.end..]).any(is_solid);
            for &target in &targets {
                let claim = Claim { form: form.clone(), target };
                let used = Use { claim, is_shorter, children: run.children };
                if let Some(price) = (self.price)(&used) {
                    let (cost, parts) = (run.cost.saturating_add(price), run.parts.clone());
                    chart.offer(
                        span.clone(),
                        Node { symbol: target.into(), cost, step: Step::Use(used), parts },
                    );
                }
            }
        }
        if targets.is_empty() || run.parts.len() == self.size.symbols {
            return Ok(());
        }
        let must_end = !may_split || run.parts.len() + 1 == self.size.symbols;
        for end in (run.end + 1..=span.end).rev().filter(|&end| !must_end || end == span.end) {
            // The latest nodes are the most general ones, and the first of two equal claims is kept.
            for part in chart.cell(run.end..end).to_vec().into_iter().rev() {
                let longer = chart.extended(run, part, end);
                self.try_claims(chart, span, &longer, &targets, may_split, budget)?;
            }
        }
        Ok(())
    }
}

struct Chart<'a> {
    case: &'a Case,
    /// A node never changes, so none can come to be a part of itself.
    nodes: IndexVec<NodeId, Node>,
    /// For each span, the cheapest node of each symbol.
    cells: Vec<Vec<NodeId>>,
}

impl<'a> Chart<'a> {
    fn new(case: &'a Case) -> Self {
        let cells = vec![Vec::new(); (case.form.len() + 1).pow(2)];
        let mut chart = Self { case, nodes: IndexVec::default(), cells };
        for (place, &symbol) in case.form.iter().enumerate() {
            chart.offer(
                place..place + 1,
                Node { symbol, cost: 0, step: Step::Shift, parts: Vec::new() },
            );
        }
        chart
    }

    fn slot(&self, span: Range<usize>) -> usize {
        span.start * (self.case.form.len() + 1) + span.end
    }

    fn cell(&self, span: Range<usize>) -> &[NodeId] {
        &self.cells[self.slot(span)]
    }

    fn find(&self, span: Range<usize>, symbol: Symbol) -> Option<NodeId> {
        self.cell(span).iter().copied().find(|&node| self.nodes[node].symbol == symbol)
    }

    fn cost(&self, span: Range<usize>, symbol: Symbol) -> u32 {
        self.find(span, symbol).map_or(u32::MAX, |node| self.nodes[node].cost)
    }

    /// As [`Self::find`], and an empty span has each variable that can vanish.
    fn node(&mut self, joint: &Joint, span: Range<usize>, symbol: Symbol) -> Option<NodeId> {
        if span.is_empty() && joint.model.facts.is_nullable(symbol) {
            let step = Step::Empty(symbol.variable()?);
            self.offer(span.clone(), Node { symbol, cost: 0, step, parts: Vec::new() });
        }
        self.find(span, symbol)
    }

    fn offer(&mut self, span: Range<usize>, node: Node) {
        if node.cost < self.cost(span.clone(), node.symbol) {
            let (slot, symbol) = (self.slot(span), node.symbol);
            self.cells[slot].retain(|&other| self.nodes[other].symbol != symbol);
            self.cells[slot].push(self.nodes.push(node));
        }
    }

    fn extended(&self, run: &Run, part: NodeId, end: usize) -> Run {
        let node = &self.nodes[part];
        let is_child = matches!(node.step, Step::Shift) && self.case.children.contains(&run.end);
        let bit = u32::from(is_child).checked_shl(run.parts.len() as u32).unwrap_or(0);
        let parts = [&run.parts[..], &[part]].concat();
        Run { parts, end, cost: run.cost.saturating_add(node.cost), children: run.children | bit }
    }

    fn try_rule(
        &mut self,
        joint: &Joint,
        rule: Rule,
        span: Range<usize>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let grammar = &joint.model.grammar;
        // The cheapest run to each end.
        let mut runs = vec![Run { parts: Vec::new(), end: span.start, cost: 0, children: 0 }];
        for &symbol in grammar.body(rule) {
            budget.spend(5 + runs.len() * (span.len() + 5))?;
            let mut longer = Vec::new();
            for run in &runs {
                for end in run.end..=span.end {
                    let part = self.node(joint, run.end..end, symbol);
                    longer.extend(part.map(|part| self.extended(run, part, end)));
                }
            }
            if longer.is_empty() {
                return Ok(());
            }
            longer.sort_by_key(|run| (run.end, run.cost));
            longer.dedup_by_key(|run| run.end);
            runs = longer;
        }
        if let Some(Run { parts, cost, .. }) = runs.pop().filter(|run| run.end == span.end) {
            self.offer(
                span,
                Node { symbol: grammar.head(rule).into(), cost, step: Step::Rule(rule), parts },
            );
        }
        Ok(())
    }

    fn steps(&self, root: NodeId) -> (Vec<Step>, u32) {
        let (mut steps, mut work) = (Vec::new(), vec![root]);
        while let Some(node) = work.pop() {
            steps.push(self.nodes[node].step.clone());
            work.extend(&self.nodes[node].parts);
        }
        steps.reverse();
        (steps, self.nodes[root].cost)
    }
}
