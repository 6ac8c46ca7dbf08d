//! The graph algorithms against Floyd and Warshall's distances.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::testing::runner;

const VERTICES: usize = 7;

/// From, to and length.
type Edges = Vec<(usize, usize, u64)>;

fn for_graphs(check: impl Fn(&Edges, &Jagged<usize>, [[Option<u64>; VERTICES]; VERTICES])) {
    let graphs = vec((0..VERTICES, 0..VERTICES, 0..4u64), 0..16);
    let result = runner(500).run(&graphs, |edges| {
        let mut distances = [[None; VERTICES]; VERTICES];
        let loops = (0..VERTICES).map(|vertex| (vertex, vertex, 0));
        let shorter = |known: Option<u64>, new: u64| Some(known.map_or(new, |old| old.min(new)));
        for (from, to, length) in edges.iter().copied().chain(loops) {
            distances[from][to] = shorter(distances[from][to], length);
        }
        for via in 0..VERTICES {
            for (from, to) in pairs() {
                if let (Some(first), Some(second)) = (distances[from][via], distances[via][to]) {
                    distances[from][to] = shorter(distances[from][to], first + second);
                }
            }
        }
        let graph = Jagged::grouped(VERTICES, edges.iter().map(|&(from, to, _)| (from, to)));
        check(&edges, &graph, distances);
        Ok::<(), TestCaseError>(())
    });
    result.unwrap();
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..VERTICES).flat_map(|from| (0..VERTICES).map(move |to| (from, to)))
}

#[test]
fn closures_components_and_propagation_equal_reachability() {
    for_graphs(|_, graph, distances| {
        let components = Components::new(graph);
        let mut sets = vec![BitSet::new(VERTICES); VERTICES];
        let merged = components.propagate(graph, |members, reached| {
            let mut union = BitSet::new(VERTICES);
            members.iter().for_each(|&member| _ = union.insert(member));
            reached.iter().for_each(|&other| union.union_with(&sets[other]));
            members.iter().for_each(|&member| sets[member] = union.clone());
            Ok(())
        });
        assert_eq!(merged, Ok(()));
        for (from, to) in pairs() {
            let (reaches, returns) = (distances[from][to].is_some(), distances[to][from].is_some());
            let walked = closure(VERTICES, [from], |vertex| graph[vertex].iter().copied());
            assert_eq!((walked.contains(to), sets[from].contains(to)), (reaches, reaches));
            assert_eq!(components.of[from] == components.of[to], reaches && returns);
        }
    });
}

#[test]
fn the_path_to_the_goal_is_a_shortest_one() {
    for_graphs(|edges, _, distances| {
        let last = VERTICES - 1;
        let target = |to| if to == last { Target::Goal } else { Target::Vertex(to) };
        let leaving = |vertex, found: &mut Vec<_>| {
            let own = edges.iter().filter(|&&(from, ..)| from == vertex);
            found.extend(own.map(|&(_, to, length)| (target(to), length, length)));
        };
        let paths = ShortestPaths::new([0], leaving, &mut Budget::unlimited()).unwrap();
        let length = paths.back_from(Target::Goal).reduce(|sum, length| sum + length);
        assert_eq!(length, distances[0][last]);
    });
}

#[test]
fn an_index_with_a_niche_is_optional_in_four_bytes() {
    index_type!(struct Slot with niche);
    assert_eq!(size_of::<Option<Slot>>(), 4);
    let mut table = IndexVec::default();
    let [first, second]: [Slot; 2] = ["a", "b"].map(|name| table.push(name));
    assert!(first < second && first.index() == 0);
    assert_eq!([Some(second), None].map(|slot| table.lookup(slot)), [Some(&"b"), None]);
}
