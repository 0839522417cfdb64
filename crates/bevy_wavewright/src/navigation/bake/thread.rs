//! The thread that bakes. It is not one of Bevy's pools, which have a quarter of the cores for long work,
//! and share those with the generators.

use std::num::NonZero;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use bevy::ecs::entity::EntityHashMap;
use bevy::math::Affine3A;
use bevy::math::bounding::Aabb3d;
use bevy::prelude::*;
use wavewright_nav::{AgentSize, BakeError, Baker, NavMesh};

use crate::coordinates::TileSpace;
use crate::navigation::NavMeshFailed;
use crate::navigation::link::PlacedLink;
use crate::navigation::sources::Source;

/// How long it bakes before it hands over what it has, and looks for a newer request.
const STINT: Duration = Duration::from_millis(25);
/// In a huge world a stint is longer, so that handing over takes no more than this share of the time.
const SHARE_FOR_HANDING_OVER: u32 = 4;

/// All that the meshes are to be baked from. It replaces any request before it.
#[derive(Clone, Default)]
pub(super) struct Request {
    pub number: u64,
    pub options: Options,
    pub sizes: Vec<AgentSize>,
    pub sources: Arc<[Source]>,
    pub links: Arc<[PlacedLink]>,
}

/// What a baker cannot change once it is made.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Options {
    pub space: TileSpace,
    /// On the navmesh's axes.
    pub bounds: Option<Aabb3d>,
    pub threads: Option<NonZero<usize>>,
}

pub(super) struct Report {
    pub request: u64,
    pub meshes: Vec<NavMesh>,
    pub links: Arc<[PlacedLink]>,
    /// Since the last report.
    pub failures: Vec<NavMeshFailed>,
    pub tiles_baked: usize,
    pub tiles_waiting: usize,
}

/// Dropping it ends the thread, at the end of its stint.
pub(super) struct BakeThread {
    requests: Sender<Request>,
    mail: Arc<Mutex<Mail>>,
}

#[derive(Default)]
struct Mail {
    /// The tiles nearest to these are baked first.
    focus: Vec<[f32; 3]>,
    /// Only the latest is kept, so that meshes do not pile up behind slow frames.
    report: Option<Report>,
}

fn open(mail: &Mutex<Mail>) -> MutexGuard<'_, Mail> {
    mail.lock().unwrap_or_else(PoisonError::into_inner)
}

impl BakeThread {
    pub fn spawn() -> std::io::Result<Self> {
        let ((requests, inbox), mail) = (channel(), Arc::<Mutex<Mail>>::default());
        let own_mail = mail.clone();
        std::thread::Builder::new()
            .name("Navmesh".into())
            .spawn(move || Bakers::default().serve(&inbox, &own_mail))?;
        Ok(Self { requests, mail })
    }

    /// False if the thread has died.
    pub fn send(&self, request: Request) -> bool {
        self.requests.send(request).is_ok()
    }

    pub fn set_focus(&self, focus: Vec<[f32; 3]>) {
        open(&self.mail).focus = focus;
    }

    pub fn take_report(&self) -> Option<Report> {
        open(&self.mail).report.take()
    }
}

#[derive(Default)]
struct Bakers {
    request: Request,
    bakers: Vec<Baker>,
    failures: Vec<NavMeshFailed>,
}

impl Bakers {
    fn serve(mut self, inbox: &Receiver<Request>, mail: &Mutex<Mail>) {
        let (mut is_busy, mut stint) = (false, STINT);
        loop {
            let next =
                if is_busy { inbox.try_recv() } else { inbox.recv().map_err(TryRecvError::from) };
            match next {
                Ok(first) => self.take_on(inbox.try_iter().last().unwrap_or(first)),
                Err(TryRecvError::Empty) => {}
                Err(TryRecvError::Disconnected) => return,
            }
            let (focus, mut tiles_baked) = (open(mail).focus.clone(), 0);
            let share = stint / self.bakers.len().max(1) as u32;
            for baker in &mut self.bakers {
                let end = Instant::now() + share;
                tiles_baked += baker.bake_while(&focus, || Instant::now() < end);
            }
            let began = Instant::now();
            let mut report = Report {
                request: self.request.number,
                meshes: self.bakers.iter_mut().map(Baker::mesh).collect(),
                links: self.request.links.clone(),
                failures: std::mem::take(&mut self.failures),
                tiles_baked,
                tiles_waiting: self.bakers.iter().map(Baker::tiles_waiting).sum(),
            };
            (is_busy, stint) =
                (report.tiles_waiting > 0, STINT.max(began.elapsed() * SHARE_FOR_HANDING_OVER));
            let mut mail = open(mail);
            if let Some(unread) = &mut mail.report {
                report.tiles_baked += unread.tiles_baked;
                report.failures.splice(..0, unread.failures.drain(..));
            }
            let _unread = mail.report.replace(report);
            drop(mail);
        }
    }

    fn take_on(&mut self, request: Request) {
        let old = std::mem::replace(&mut self.request, request.clone());
        let mut kept = std::mem::take(&mut self.bakers);
        let is_same_setup = old.options == request.options;
        let mut is_new = Vec::new();
        for &size in &request.sizes {
            let known = kept.iter().position(|baker| is_same_setup && baker.agent() == size);
            match known
                .map_or_else(|| request.options.baker_for(size), |at| Ok(kept.swap_remove(at)))
            {
                Ok(baker) => {
                    self.bakers.push(baker);
                    is_new.push(known.is_none());
                }
                Err(_)
                    if is_same_setup
                        && old.sizes.iter().any(|&own| super::is_same_size(own, size)) => {}
                Err(error) => self.failures.push(NavMeshFailed { error, collider: None }),
            }
        }

        let mut gone: EntityHashMap<&Source> =
            old.sources.iter().map(|old| (old.entity, old)).collect();
        let is_unchanged: Vec<bool> = (request.sources.iter())
            .map(|new| {
                gone.remove(&new.entity)
                    .is_some_and(|old| old.is_alike(new) && old.is_placed_as(new))
            })
            .collect();
        for baker in &mut self.bakers {
            gone.keys().for_each(|entity| baker.remove(entity.to_bits()));
            let size = baker.agent();
            baker.set_links(request.links.iter().filter_map(|link| link.for_size(size)));
        }
        for (source, is_unchanged) in request.sources.iter().zip(is_unchanged) {
            let bakers =
                self.bakers.iter_mut().zip(&is_new).filter(|&(_, &is_new)| is_new || !is_unchanged);
            if let Err(error) = insert(source, bakers.map(|(baker, _)| baker), request.options) {
                self.failures.push(NavMeshFailed { error, collider: Some(source.entity) });
            }
        }
    }
}

/// A baker that cannot take the source is left without it.
fn insert<'a>(
    source: &Source,
    bakers: impl Iterator<Item = &'a mut Baker>,
    options: Options,
) -> Result<(), BakeError> {
    let (group, mut outcome) = (source.entity.to_bits(), Ok(()));
    let shapes = std::cell::LazyCell::new(|| source.shapes(options.bounds));
    for baker in bakers {
        let stretch =
            Affine3A::from_scale(Vec3::ONE.with_y(baker.agent().height)).to_cols_array_2d();
        let inserted = match (&*shapes, options.space) {
            (Err(error), _) => Err(error.clone()),
            (Ok(shapes), TileSpace::ThreeD) => baker.insert(group, shapes),
            (Ok(shapes), TileSpace::TwoD) => baker.insert(
                group,
                &shapes.iter().map(|shape| shape.transformed(stretch)).collect::<Vec<_>>(),
            ),
        };
        if inserted.is_err() {
            baker.remove(group);
            outcome = inserted;
        }
    }
    outcome
}

impl Options {
    fn baker_for(self, size: AgentSize) -> Result<Baker, BakeError> {
        let baker = match self.bounds {
            Some(bounds) => Baker::within(size, bounds.min.into(), bounds.max.into())?,
            None => Baker::new(size)?,
        };
        Ok(if let Some(threads) = self.threads { baker.with_threads(threads) } else { baker })
    }
}
