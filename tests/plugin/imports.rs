//! In both crates, the folders import one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A path from a crate's root, such as `["scene", "tiles"]`.
type ModulePath = Vec<String>;
/// Each file's code, without comments, in which links may point anywhere.
type Source = BTreeMap<ModulePath, String>;

pub fn source_files(package: &str) -> Source {
    fn read(folder: &Path, module: &[String], source: &mut Source) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let is_own = name == "mod" || name == "lib";
            let module = if is_own { module.to_vec() } else { [module, &[name]].concat() };
            if path.is_dir() {
                read(&path, &module, source);
            } else {
                let text = std::fs::read_to_string(path).unwrap();
                let code = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
                let code: Vec<_> =
                    code.filter(|line| !line.trim_start().starts_with("//")).collect();
                source.insert(module, code.join("\n"));
            }
        }
    }
    let mut source = Source::new();
    read(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("crates").join(package).join("src"),
        &[],
        &mut source,
    );
    source
}

fn is_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Reads `a::{b, c::d}` from the start of `text` as `a::b` and `a::c::d`, and gives the rest.
fn read_paths<'a>(text: &'a str, mut path: ModulePath, found: &mut Vec<ModulePath>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        loop {
            rest = read_paths(rest, path.clone(), found);
            let end = rest.find([',', '}']).unwrap();
            let is_last = rest[end..].starts_with('}');
            rest = &rest[end + 1..];
            if is_last {
                return rest;
            }
        }
    }
    let (name, rest) = text.split_at(text.find(|letter| !is_letter(letter)).unwrap_or(text.len()));
    match name {
        "crate" => path.clear(),
        "super" => _ = path.pop(),
        "" | "self" => {}
        name => path.push(name.to_owned()),
    }
    match rest.strip_prefix("::") {
        Some(rest) => read_paths(rest, path, found),
        None => {
            found.push(path);
            rest
        }
    }
}

/// All that follows one of the `starts` in a module's code.
fn paths_in(
    module: &ModulePath,
    code: &str,
    starts: &[&str],
    skips_start: bool,
) -> Vec<ModulePath> {
    let mut found = Vec::new();
    for (at, start) in starts.iter().flat_map(|start| code.match_indices(start)) {
        if !code[..at].ends_with(|letter| is_letter(letter) || letter == ':') {
            read_paths(
                &code[at + if skips_start { start.len() } else { 0 }..],
                module.clone(),
                &mut found,
            );
        }
    }
    found
}

/// Which modules each one imports, among those that share its parent. Re-exports are followed.
fn imports(source: &Source) -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
    let mut origins = BTreeMap::new();
    for (module, code) in source {
        for used in paths_in(module, code, &["use "], true) {
            if let Some((name, origin)) = used.split_last()
                && source.contains_key(origin)
            {
                origins.insert([&module[..], std::slice::from_ref(name)].concat(), used);
            }
        }
    }
    let mut imports: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (module, code) in source {
        for written in paths_in(module, code, &["crate::", "super::"], false) {
            for used in std::iter::successors(Some(&written), |used| origins.get(*used)).take(8) {
                let shared =
                    module.iter().zip(used).take_while(|(own, other)| own == other).count();
                if let Some((from, to)) = module.get(..=shared).zip(used.get(..=shared))
                    && source.contains_key(to)
                {
                    imports.entry(from.to_vec()).or_default().insert(to.to_vec());
                }
            }
        }
    }
    imports
}

/// The top folders must keep the order in `lib.rs`, and no folders at any depth may form a circle.
fn faults(source: &Source) -> Vec<String> {
    let order: Vec<&str> = source[&Vec::new()]
        .lines()
        .filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'))
        .collect();
    let place = |module: &ModulePath| order.iter().position(|name| *name == module[0]).unwrap();
    let is_folder = |module: &ModulePath| {
        source.keys().any(|other| other.len() > module.len() && other.starts_with(module))
    };
    let (imports, mut faults) = (imports(source), Vec::new());
    for (module, used) in &imports {
        faults.extend(
            used.iter()
                .filter(|used| place(used) > place(module))
                .map(|used| format!("{} uses {}", module[0], used[0])),
        );
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![module]);
        while let Some(next) = waiting.pop() {
            waiting.extend(
                imports
                    .get(next)
                    .into_iter()
                    .flatten()
                    .filter(|used| is_folder(used) && reached.insert(*used)),
            );
        }
        if reached.contains(module) {
            faults.push(format!("{} is in a circle", module.join("/")));
        }
    }
    faults
}

#[test]
fn folders_keep_their_order_and_form_no_circle() {
    for package in ["wavewright", "bevy_wavewright"] {
        let source = source_files(package);
        assert!(imports(&source).len() > 50);
        assert_eq!(faults(&source), [""; 0], "in {package}");
    }
}

#[test]
fn a_wrong_order_and_a_circle_through_a_re_export_are_found() {
    let source = [
        ("", "mod low;\nmod high;"),
        ("low", "use crate::{high::Thing};"),
        ("high", "pub use left::Left;"),
        ("high/left", ""),
        ("high/left/file", "use super::super::right::{file::Right};"),
        ("high/right", ""),
        ("high/right/file", "fn f(_: crate::high::Left) {}"),
    ];
    let module = |path: &str| path.split_terminator('/').map(str::to_owned).collect();
    let source = source.into_iter().map(|(path, code)| (module(path), code.to_owned())).collect();
    assert_eq!(
        faults(&source),
        ["high/left is in a circle", "high/right is in a circle", "low uses high"]
    );
}
