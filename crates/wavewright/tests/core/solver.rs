use proptest::prelude::*;
use wavewright::solver::*;
use wavewright::{Choice, FailureKind, Heuristic, Settings, Status};

use crate::support::{drive, seeded};

/// A small problem, in a form that can be judged without the solver.
#[derive(Clone, Debug)]
struct Problem {
    states: usize,
    /// Unused states ahead of the real ones, which bring in the kernels for larger sets.
    padding: usize,
    cells: usize,
    allowed: Vec<bool>,
    links: Vec<Link>,
}

const AXES: u8 = 3;

impl Problem {
    fn allows(&self, first: usize, axis: Axis, second: usize) -> bool {
        self.allowed[(usize::from(axis.0) * self.states + first) * self.states + second]
    }

    fn obeys(&self, states: &[usize]) -> bool {
        self.links.iter().all(|link| {
            self.allows(states[link.from.0 as usize], link.axis, states[link.to.0 as usize])
        })
    }

    fn solutions(&self) -> impl Iterator<Item = Vec<usize>> {
        let digits = |number: usize| {
            (0..self.cells as u32)
                .map(|cell| number / self.states.pow(cell) % self.states)
                .collect::<Vec<_>>()
        };
        (0..self.states.pow(self.cells as u32)).map(digits).filter(|states| self.obeys(states))
    }

    fn id(&self, state: usize) -> StateId {
        StateId((self.padding + state) as u32)
    }

    /// `None` if it is found impossible before the run.
    fn solver(&self, seed: u64) -> Option<Solver> {
        let mut rules = Rules::builder(vec![1.0; self.padding + self.states], AXES).unwrap();
        for (axis, first, second) in (0..AXES).flat_map(|axis| {
            (0..self.states.pow(2))
                .map(move |pair| (Axis(axis), pair / self.states, pair % self.states))
        }) {
            if self.allows(first, axis, second) {
                rules.allow(&[self.id(first)], axis, &[self.id(second)]).unwrap();
            }
        }
        let rules = rules.build();
        let real = StateSet::matching(&rules, |state| state.0 as usize >= self.padding);
        let mut solver = Solver::new(
            rules,
            Graph::new(self.cells, self.links.clone()).unwrap(),
            Settings::seeded(seed),
        )
        .unwrap();
        solver
            .restrict((0..self.cells as u32).map(|cell| (CellId(cell), &real)))
            .ok()
            .map(|()| solver)
    }

    fn read(&self, solver: &Solver) -> Vec<usize> {
        result(solver).iter().map(|state| state.0 as usize - self.padding).collect()
    }
}

fn problems() -> impl Strategy<Value = Problem> {
    (2..=4_usize, 1..=6_usize, prop::sample::select(vec![0, 62, 200, 510, 700])).prop_flat_map(
        |(states, cells, padding)| {
            let link = (0..cells as u32, 0..AXES, 0..cells as u32).prop_map(|(from, axis, to)| {
                Link { from: CellId(from), axis: Axis(axis), to: CellId(to) }
            });
            let allowed = prop::collection::vec(
                prop::bool::weighted(0.55),
                usize::from(AXES) * states * states,
            );
            (allowed, prop::collection::vec(link, 0..12)).prop_map(move |(allowed, links)| {
                Problem { states, padding, cells, allowed, links }
            })
        },
    )
}

fn result(solver: &Solver) -> Vec<StateId> {
    (0..solver.stats().cells as u32).map(|cell| solver.state(CellId(cell)).unwrap()).collect()
}

/// Neighbours must differ.
fn colouring(weights: &[f64]) -> Rules {
    let mut rules = Rules::builder(weights.iter().copied(), 3).unwrap();
    let states = || (0..weights.len() as u32).map(StateId);
    for axis in [Axis::X, Axis::Y, Axis::Z] {
        for state in states() {
            rules
                .allow(
                    &[state],
                    axis,
                    &states().filter(|&other| other != state).collect::<Vec<_>>(),
                )
                .unwrap();
        }
    }
    rules.build()
}

fn torus(side: u32) -> Lattice {
    Lattice::new([side, side, 1]).unwrap().with_wrapping([true, true, false])
}

/// The sides that each piece of pipe opens to: bit 0 right, 1 left, 2 down, 3 up.
const PIPES: [u8; 6] = [0b0011, 0b1100, 0b0101, 0b0110, 0b1001, 0b1010];

fn pipes_meet(first: StateId, axis: Axis, second: StateId) -> bool {
    PIPES[first.0 as usize] >> (2 * axis.0) & 1 == PIPES[second.0 as usize] >> (2 * axis.0 + 1) & 1
}

/// Pipes that fill every cell, and never end or cross: full of traps that propagation cannot see.
fn troubled(settings: Settings) -> Solver {
    let mut rules = Rules::builder([1.0, 1.0, 2.0, 2.0, 3.0, 3.0], 2).unwrap();
    for axis in [Axis::X, Axis::Y] {
        for first in (0..6).map(StateId) {
            let meeting: Vec<_> =
                (0..6).map(StateId).filter(|&second| pipes_meet(first, axis, second)).collect();
            rules.allow(&[first], axis, &meeting).unwrap();
        }
    }
    Solver::new(rules.build(), torus(30).graph(), settings).unwrap()
}

fn assert_pipes_meet(solver: &Solver) {
    let states = result(solver);
    assert!(torus(30).links().all(|Link { from, axis, to }| pipes_meet(
        states[from.0 as usize],
        axis,
        states[to.0 as usize]
    )));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn agrees_with_brute_force(problem in problems(), seed: u64) {
        let solvable = problem.solutions().next().is_some();
        let Some(mut solver) = problem.solver(seed) else {
            prop_assert!(!solvable);
            return Ok(());
        };
        if solver.run() == Status::Solved {
            prop_assert!(problem.obeys(&problem.read(&solver)));
        } else {
            prop_assert!(!solvable);
            prop_assert_eq!(solver.failure().unwrap().kind, FailureKind::Impossible);
        }
    }

    #[test]
    fn a_pin_at_any_moment_holds_if_it_can(problem in problems(), work in 0..40_u64, state in 0..2_usize) {
        let Some(mut solver) = problem.solver(work) else { return Ok(()) };
        solver.advance(work);
        let solved = solver.pin(CellId(0), problem.id(state)).is_ok() && solver.run() == Status::Solved;
        prop_assert_eq!(solved, problem.solutions().any(|states| states[0] == state));
        if solved {
            let states = problem.read(&solver);
            prop_assert!(problem.obeys(&states) && states[0] == state);
        }
    }
}

#[test]
fn recovers_by_backtracking_patching_and_restarting() {
    let mut used = [0; 3];
    for seed in 0..20 {
        let mut solver = troubled(Settings::seeded(seed));
        assert_eq!(solver.run(), Status::Solved, "seed {seed}");
        assert_pipes_meet(&solver);
        let stats = solver.stats();
        used = [used[0] + stats.backtracks, used[1] + stats.patches, used[2] + stats.restarts];
    }
    assert!(used.iter().all(|&times| times > 0), "backtracks, patches, restarts: {used:?}");
}

#[test]
fn slicing_never_changes_the_result() {
    for heuristic in [Heuristic::Entropy, Heuristic::FewestOptions, Heuristic::Scanline] {
        for seed in 0..4 {
            let fresh = troubled(Settings::seeded(seed).with_heuristic(heuristic));
            let [mut whole, mut stepped, mut sliced] = [(); 3].map(|()| fresh.clone());
            whole.run();
            drive(|| stepped.step());
            drive(|| {
                let status = sliced.advance(1 + seed);
                sliced.take_changes();
                status
            });
            for other in [stepped, sliced] {
                assert_eq!((result(&whole), whole.stats()), (result(&other), other.stats()));
            }
        }
    }
}

#[test]
fn changes_alone_keep_a_copy_up_to_date() {
    let mut solver = troubled(Settings::seeded(2));
    let options =
        |solver: &Solver, cell: usize| solver.options(CellId(cell as u32)).collect::<Vec<_>>();
    let mut copy: Vec<_> = (0..900).map(|cell| options(&solver, cell)).collect();
    let mut undone = 0;
    drive(|| {
        let status = solver.advance(17);
        for change in solver.take_changes() {
            let cell = change.cell.0 as usize;
            let now = options(&solver, cell);
            let narrowed =
                now.len() < copy[cell].len() && now.iter().all(|state| copy[cell].contains(state));
            assert!(narrowed || change.undone);
            assert_eq!(change.state.is_some(), now.len() == 1);
            undone += u32::from(change.undone);
            copy[cell] = now;
        }
        assert!(
            (0..900).all(|cell| solver.options(CellId(cell as u32)).eq(copy[cell].iter().copied()))
        );
        status
    });
    assert!(undone > 0);
}

#[test]
fn stops_in_the_middle_of_a_propagation() {
    let mut solver =
        Solver::new(colouring(&[1.0, 1.0]), torus(20).graph(), Settings::default()).unwrap();
    // Ranking the cells for the first choice takes some slices too.
    while solver.stats().observations == 0 {
        solver.advance(1);
    }
    solver.advance(10);
    assert!((10..60).contains(&solver.take_changes().len()));
    solver.step();
    assert_eq!((result(&solver).len(), solver.stats().observations), (400, 1));
}

#[test]
fn an_odd_chessboard_is_proven_impossible() {
    let mut solver =
        Solver::new(colouring(&[1.0, 1.0]), torus(47).graph(), Settings::default()).unwrap();
    assert_eq!(solver.run(), Status::Failed);
    let Failure { kind, clash, .. } = solver.failure().unwrap();
    let beside = clash.beside.as_ref().unwrap();
    assert_eq!((*kind, solver.stats().observations), (FailureKind::Impossible, 1));
    assert_eq!(clash.here.states, beside.states);
    assert!(torus(47).graph().neighbours(clash.here.cell).any(|cell| cell == beside.cell));
}

#[test]
fn gives_up_where_a_proof_is_out_of_reach() {
    // Twelve cells that must all differ, with eleven states: a full search takes 11! steps.
    let links = (0..12).flat_map(|to| {
        (0..to).map(move |from| Link { from: CellId(from), axis: Axis::X, to: CellId(to) })
    });
    let mut solver = Solver::new(
        colouring(&[1.0; 11]),
        Graph::new(12, links).unwrap(),
        Settings::default().with_restarts(3),
    )
    .unwrap();
    assert_eq!(solver.run(), Status::Failed);
    assert_eq!((solver.failure().unwrap().kind, solver.stats().restarts), (FailureKind::GaveUp, 3));
}

#[test]
fn solves_a_wrapping_3d_lattice_with_holes() {
    let lattice = Lattice::new([6, 5, 4])
        .unwrap()
        .with_wrapping([true; 3])
        .with_holes(|[x, y, _]| x == 2 && y == 2);
    assert_eq!((lattice.cell_count(), lattice.links().count()), (116, 3 * 120 - 4 * 5));
    assert_eq!(lattice.cell_at([2, 2, 1]), None);
    assert_eq!(lattice.position(lattice.cell_at([5, 4, 3]).unwrap()), Some([5, 4, 3]));
    let mut solver =
        Solver::new(colouring(&[1.0; 4]), lattice.graph(), Settings::default()).unwrap();
    assert_eq!(solver.run(), Status::Solved);
    let states = result(&solver);
    assert!(lattice.links().all(|link| states[link.from.0 as usize] != states[link.to.0 as usize]));
}

#[test]
fn pins_and_bans_hold_before_during_and_after_a_run() {
    let mut solver = troubled(Settings::seeded(5));
    solver.pin(CellId(0), StateId(2)).unwrap();
    solver.advance(2000);
    (100..110).for_each(|cell| solver.ban(CellId(cell), StateId(1)).unwrap());
    solver.run();
    let other = StateId((solver.state(CellId(465)).unwrap().0 + 1) % 3);
    solver.pin(CellId(465), other).unwrap();
    assert_eq!((solver.status(), solver.run()), (Status::Running, Status::Solved));

    let states = result(&solver);
    assert_eq!((states[0], states[465]), (StateId(2), other));
    assert!(!states[100..110].contains(&StateId(1)));
    assert_pipes_meet(&solver);
}

#[test]
fn a_refused_pin_leaves_no_trace() {
    let [mut refused, mut untouched] = [(); 2].map(|()| troubled(Settings::default()));
    for solver in [&mut refused, &mut untouched] {
        solver.pin(CellId(0), StateId(0)).unwrap();
    }
    assert!(
        matches!(refused.pin(CellId(1), StateId(1)), Err(Refusal::Clash(clash)) if clash.here.cell == CellId(1))
    );
    assert!(matches!(refused.pin(CellId(900), StateId(0)), Err(Refusal::Unknown(_))));
    assert!(matches!(refused.ban(CellId(1), StateId(6)), Err(Refusal::Unknown(_))));
    refused.run();
    untouched.run();
    assert_eq!(result(&refused), result(&untouched));
}

#[test]
fn choices_follow_the_weights_unless_uniform() {
    let share = |choice| {
        let mut solver = Solver::new(
            colouring(&[1.0, 9.0]),
            Graph::new(4000, []).unwrap(),
            Settings::default().with_choice(choice),
        )
        .unwrap();
        solver.run();
        result(&solver).iter().filter(|state| state.0 == 1).count() as f64 / 4000.0
    };
    assert!((share(Choice::Weighted) - 0.9).abs() < 0.02);
    assert!((share(Choice::Uniform) - 0.5).abs() < 0.03);
}

#[test]
fn each_heuristic_picks_its_own_cell() {
    let first_decided = |heuristic| {
        let rules = colouring(&[100.0, 1.0, 1.0, 1.0, 1.0]);
        let mut solver = Solver::new(
            rules.clone(),
            Graph::new(3, []).unwrap(),
            Settings::default().with_heuristic(heuristic),
        )
        .unwrap();
        let two_alike = StateSet::matching(&rules, |state| state.0 >= 3);
        let three_lopsided = StateSet::matching(&rules, |state| state.0 < 3);
        solver.restrict([(CellId(1), &two_alike), (CellId(2), &three_lopsided)]).unwrap();
        solver.step();
        (0..3).find(|&cell| solver.state(CellId(cell)).is_some())
    };
    assert_eq!(
        [Heuristic::Scanline, Heuristic::FewestOptions, Heuristic::Entropy].map(first_decided),
        [Some(0), Some(1), Some(2)]
    );
}

#[test]
fn bad_rules_and_graphs_are_refused() {
    for weights in [vec![], vec![1.0, f64::NAN], vec![-1.0], vec![0.0], vec![f64::INFINITY]] {
        assert!(Rules::builder(weights, 2).is_err());
    }
    let mut rules = Rules::builder([1.0], 1).unwrap();
    assert!(rules.allow(&[StateId(1)], Axis::X, &[]).is_err());
    assert!(rules.allow(&[], Axis::Y, &[]).is_err());
    assert!(Solver::new(rules.build(), torus(3).graph(), Settings::default()).is_err());
    assert!(Lattice::new([4, 0, 1]).is_err() && Lattice::new([u32::MAX; 3]).is_err());
    assert!(Graph::new(1, [Link { from: CellId(0), axis: Axis::X, to: CellId(1) }]).is_err());
}
