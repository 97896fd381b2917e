use proptest::prelude::*;

use super::*;
use crate::aug::EdgeKind::{Order, Para, Recv, Sel};
use crate::aug::sketch::{any_graph, graph, seeded};
use crate::rule::ChangeRule;

#[track_caller]
fn assert_distance(name: &str, left: &Aug, right: &Aug, expected: f64) {
    let actual = name.parse::<Distance>().unwrap().between(left, right).unwrap();
    assert!((actual - expected).abs() < 1e-9, "{name} is {actual}, not {expected}");
}

#[test]
fn the_twelve_names_are_the_papers() {
    let plain = "ExasVectorL1Norm ExasVectorCosine IndicatorExasVector \
                 ExasVectorSplitL1Norm ExasVectorSplitCosine IndicatorExasVectorSplit";
    let names = ["", "API"].into_iter().flat_map(|prefix| plain.split(' ').map(move |name| format!("{prefix}{name}")));
    assert!(names.eq(Distance::all().map(|distance| distance.to_string())));
    assert_eq!(Distance::default().to_string(), "APIIndicatorExasVector");
    assert!("Exas".parse::<Distance>().unwrap_err().contains("use one of ExasVectorL1Norm, "));
}

#[test]
fn features_are_nodes_with_their_degrees_and_paths_of_two_to_four_nodes() {
    let length = |graph: &Aug| Vector::of(graph, "ExasVectorL1Norm".parse().unwrap()).unwrap().parts[0].features.len();
    let chain = graph(&["a", "b", "c", "d", "e"], &[(0, Order, 1), (1, Order, 2), (2, Order, 3), (3, Order, 4)]);
    assert_eq!(length(&chain), 5 + 4 + 3 + 2);
    let cycle = graph(&["a", "b"], &[(0, Sel, 1), (1, Sel, 0)]);
    assert_eq!(length(&cycle), 2 + 2, "a path repeats no node");
    let parallel = graph(&["a", "b"], &[(0, Sel, 1), (0, Order, 1)]);
    assert_eq!(length(&parallel), 2 + 2, "edge kinds tell paths apart");
}

#[test]
fn all_twelve_distances_match_values_worked_out_by_hand() {
    // feature        left right   API  in a split: package, left, right
    // A-0-1           1    0      yes  p.q.r  1  0
    // A-0-3           0    1      yes  p.q.r  0  1
    // f-1-0           1    3      yes  p.q.r  1  3
    // A recv f        1    3      yes  p.q.r  1  3
    // B-0-1           1    1      yes  s      (as B-0-0) 1  1
    // g-1-0           1    1      no   misc   (as g-0-0) 1  1
    // B para g        1    1      yes  cut
    // x-0-0           1    0      no   misc   1  0
    // y-0-0           0    1      no   misc   0  1
    let (a, f, b) = ("A@p.q.r.one.A", "f()@p.q.r.two.F", "B@s.Outer.B");
    let left = graph(&[b, "g()", "x", a, f], &[(0, Para, 1), (3, Recv, 4)]);
    let right = graph(&[b, "g()", "y", a, f, f, f], &[(0, Para, 1), (3, Recv, 4), (3, Recv, 5), (3, Recv, 6)]);
    let check = |name, expected| assert_distance(name, &left, &right, expected);

    // 5 of 7 features are shared, with counts (1,1,1,1,1) and (3,3,1,1,1).
    check("IndicatorExasVector", 1.0 / 7.0);
    check("ExasVectorL1Norm", 1.0 / 7.0 + 0.5 * (4.0 / 2.0 / 5.0));
    check("ExasVectorCosine", 1.0 / 7.0 + 0.5 * (1.0 - 9.0 / (5.0f64 * 21.0).sqrt()));
    // 4 of 5, with (1,1,1,1) and (3,3,1,1).
    check("APIIndicatorExasVector", 0.1);
    check("APIExasVectorL1Norm", 0.1 + 0.5 * (4.0 / 2.0 / 4.0));
    check("APIExasVectorCosine", 0.1 + 0.5 * (1.0 - 8.0 / (4.0f64 * 20.0).sqrt()));
    // p.q.r shares 2 of 3, with (1,1) and (3,3); s is equal; misc shares 1 of 2 and has no API.
    check("IndicatorExasVectorSplit", (1.0 / 6.0 + 0.0 + 0.25) / 3.0);
    check("ExasVectorSplitL1Norm", (1.0 / 6.0 + 0.5 + 0.0 + 0.25) / 3.0);
    check("ExasVectorSplitCosine", (1.0 / 6.0 + 0.0 + 0.25) / 3.0);
    check("APIIndicatorExasVectorSplit", 1.0 / 12.0);
    check("APIExasVectorSplitL1Norm", (1.0 / 6.0 + 0.5) / 2.0);
    check("APIExasVectorSplitCosine", 1.0 / 12.0);
}

#[test]
fn a_split_distance_leaves_out_packages_with_nothing_in_common() {
    let (left, right) = (graph(&["A@p.A", "B@q.B"], &[]), graph(&["A@p.A", "C@q.C", "D@r.D"], &[]));
    assert_distance("IndicatorExasVectorSplit", &left, &right, 0.0);
    assert_distance("IndicatorExasVector", &left, &right, 0.25);
}

#[test]
fn with_no_shared_feature_or_an_empty_vector_every_distance_is_one() {
    let (a, b, none) = (graph(&["A@p.A"], &[]), graph(&["B@p.B"], &[]), Aug::default());
    for distance in Distance::all() {
        for (left, right) in [(&a, &b), (&a, &none), (&none, &none)] {
            assert_eq!(distance.between(left, right).unwrap(), 1.0, "{distance}");
        }
    }
}

#[test]
fn a_graph_over_the_path_budget_is_refused() {
    let edges: Vec<_> = (0..50).flat_map(|from| (0..50).map(move |to| (from, Sel, to))).collect();
    let dense = graph(&["x"; 50], &edges);
    let reason = Distance::default().between(&dense, &dense).unwrap_err().reason;
    assert!(reason.contains("more than 5000000 paths"), "{reason}");
}

const USE: [&str; 3] = ["A@p.A", "A.open()@p.A", "A.use()@p.A"];

fn unguarded() -> Aug {
    graph(&USE, &[(0, Recv, 1), (0, Recv, 2), (1, Order, 2)])
}

fn guarded_by(test: &str) -> Aug {
    let edges = [(0, Recv, 1), (0, Recv, 2), (0, Recv, 3), (1, Order, 3), (3, Order, 2), (3, Sel, 2)];
    graph(&[&USE[..], &[test]].concat(), &edges)
}

#[test]
fn a_rule_marks_the_call_that_its_fix_guards_and_accepts_each_fix() {
    let fixes = vec![guarded_by("A.ok()@p.A"), guarded_by("A.ready()@p.A")];
    let index = DistanceIndex::new(Distance::default(), &[(unguarded(), fixes.clone())]).unwrap();
    let hits = index.hits(&unguarded(), DEFAULT_THRESHOLD).unwrap();
    assert_eq!(hits.iter().map(|hit| (hit.rule, hit.distance, hit.node.index())).collect::<Vec<_>>(), [(0, 0.0, 2)]);
    for fix in &fixes {
        assert!(index.hits(fix, 1.1).unwrap().is_empty());
    }
    assert!(index.hits(&unguarded(), 0.0).unwrap().is_empty(), "the threshold is exclusive");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn distances_lie_in_the_unit_range_are_symmetric_and_zero_on_identity(a in any_graph(8), b in any_graph(8)) {
        for distance in Distance::all() {
            let there = distance.between(&a, &b).unwrap();
            prop_assert!((0.0..=1.0).contains(&there), "{} is {}", distance, there);
            prop_assert_eq!(there, distance.between(&b, &a).unwrap());
            prop_assert_eq!(distance.between(&a, &a).unwrap(), 0.0);
        }
    }

    #[test]
    fn the_index_decides_and_ranks_as_the_equations_do(
        rules in prop::collection::vec((any_graph(6), prop::collection::vec(any_graph(6), 1)), 0..6),
        method in any_graph(8),
        threshold in 0.1..1.1,
    ) {
        for distance in Distance::all() {
            let mut expected = Vec::new();
            for (rule, (misuse, fixes)) in rules.iter().enumerate() {
                let change = ChangeRule::infer(misuse, &fixes[0]).unwrap();
                let to_misuse = distance.between(&change.misuse, &method).unwrap();
                if to_misuse < threshold && to_misuse < distance.between(&change.fix, &method).unwrap() {
                    expected.push((rule, to_misuse));
                }
            }
            expected.sort_by(|left, right| left.1.total_cmp(&right.1));
            let hits = DistanceIndex::new(distance, &rules).unwrap().hits(&method, threshold).unwrap();
            prop_assert_eq!(hits.iter().map(|hit| (hit.rule, hit.distance)).collect::<Vec<_>>(), expected);
        }
    }
}
