//! Files and folders in memory.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::files::spell;

/// Keeps the files of one folder for longer than the page lives, each by its name.
pub trait Storage {
    /// Whether there is such a file.
    fn contains(&self, name: &str) -> bool;

    /// All of a file.
    ///
    /// # Errors
    /// If it is not there, or is damaged.
    fn read(&self, name: &str) -> io::Result<Vec<u8>>;

    /// Writes a file whole or not at all.
    ///
    /// # Errors
    /// If the storage is full or forbidden.
    fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()>;

    /// Moves a file, even one that cannot be read.
    ///
    /// # Errors
    /// As `write`. The file is then where it was.
    fn rename(&self, from: &str, to: &str) -> io::Result<()>;

    /// Removes a file.
    ///
    /// # Errors
    /// If the storage is forbidden.
    fn remove(&self, name: &str) -> io::Result<()>;
}

enum Entry {
    File(Cow<'static, [u8]>),
    /// Where a file in no folder was looked for. It holds that file's path.
    Link(PathBuf),
}

/// All paths in it are [`plain`].
#[derive(Default)]
pub(super) struct Memory {
    files: BTreeMap<PathBuf, Entry>,
    folders: BTreeSet<PathBuf>,
    mounts: Vec<(PathBuf, Box<dyn Storage>)>,
    /// By their [`loose_name`].
    missed: BTreeSet<String>,
}

/// With no root and no `.`, and with `..` only at its start.
pub(crate) fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            Component::ParentDir | Component::Normal(_) => plain.push(part),
            _ => {}
        }
    }
    plain
}

/// A map that was drawn on Windows may spell its sheet's name in any case.
fn loose_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn not_found() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "the page has no such file. Drop it here, or open it")
}

impl Memory {
    pub fn mount(&mut self, folder: &Path, storage: Box<dyn Storage>) {
        self.make_folder(folder);
        self.mounts.push((plain(folder), storage));
    }

    /// The storage that `path` lies in, and its name there.
    fn stored(&self, path: &Path) -> Option<(&dyn Storage, String)> {
        let path = plain(path);
        self.mounts.iter().find_map(|(folder, storage)| {
            let name = spell(path.strip_prefix(folder).ok()?);
            (!name.is_empty()).then_some((&**storage, name))
        })
    }

    fn bytes(&self, file: &Path) -> Option<&[u8]> {
        match self.files.get(file)? {
            Entry::File(bytes) => Some(bytes),
            Entry::Link(target) => self.bytes(target),
        }
    }

    pub fn is_file(&self, path: &Path) -> bool {
        match self.stored(path) {
            Some((storage, name)) => storage.contains(&name),
            None => self.bytes(&plain(path)).is_some(),
        }
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        let path = plain(path);
        path.file_name().is_none() || self.folders.contains(&path)
    }

    pub fn make_folder(&mut self, folder: &Path) {
        let folder = plain(folder);
        let named = folder.ancestors().filter(|own| own.file_name().is_some());
        self.folders.extend(named.map(Path::to_owned));
    }

    /// Links are left out, or a kit that was imported twice would have its models twice.
    pub fn entries(&self, folder: &Path) -> Vec<PathBuf> {
        let own = plain(folder);
        let files = self.files.iter().filter(|(_, entry)| matches!(entry, Entry::File(_)));
        let all = files.map(|(path, _)| path).chain(&self.folders);
        all.filter(|path| path.parent() == Some(&own))
            .filter_map(|path| Some(folder.join(path.file_name()?)))
            .collect()
    }

    fn insert(&mut self, file: &Path, entry: Entry) {
        let file = plain(file);
        self.make_folder(file.parent().unwrap_or(Path::new("")));
        self.files.insert(file, entry);
    }

    pub fn add(&mut self, file: &Path, bytes: Cow<'static, [u8]>) -> bool {
        self.insert(file, Entry::File(bytes));
        self.missed.remove(&loose_name(file))
    }

    pub fn read(&mut self, file: &Path) -> io::Result<Vec<u8>> {
        if let Some((storage, name)) = self.stored(file) {
            return storage.read(&name);
        }
        let (file, name) = (plain(file), loose_name(file));
        if self.bytes(&file).is_none() {
            let loose = self.files.iter().find(|(path, entry)| {
                matches!(entry, Entry::File(_))
                    && path.components().count() == 1
                    && loose_name(path) == name
            });
            match loose.map(|(path, _)| path.clone()) {
                Some(target) => self.insert(&file, Entry::Link(target)),
                None => _ = self.missed.insert(name),
            }
        }
        self.bytes(&file).map(<[u8]>::to_vec).ok_or_else(not_found)
    }

    pub fn write(&mut self, file: &Path, bytes: &[u8]) -> io::Result<()> {
        if let Some((storage, name)) = self.stored(file) {
            return storage.write(&name, bytes);
        }
        self.insert(file, Entry::File(bytes.to_vec().into()));
        Ok(())
    }

    pub fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        if let (Some((storage, from)), Some((other, to))) = (self.stored(from), self.stored(to))
            && std::ptr::addr_eq(storage, other)
        {
            return storage.rename(&from, &to);
        }
        let bytes = self.read(from)?;
        self.write(to, &bytes)?;
        if plain(from) == plain(to) { Ok(()) } else { self.remove(from) }
    }

    pub fn remove(&mut self, file: &Path) -> io::Result<()> {
        match self.stored(file) {
            Some((storage, name)) => storage.remove(&name),
            None => self.files.remove(&plain(file)).map(drop).ok_or_else(not_found),
        }
    }

    pub fn take_folder(&mut self, folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
        let folder = plain(folder);
        self.folders.retain(|own| !own.starts_with(&folder));
        let taken = self.files.extract_if(.., |path, _| path.starts_with(&folder));
        let file = |(path, entry): (PathBuf, _)| match entry {
            Entry::File(bytes) => Some((path.strip_prefix(&folder).ok()?.into(), bytes.into())),
            Entry::Link(_) => None,
        };
        taken.filter_map(file).collect()
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    fn path(text: &str) -> &Path {
        Path::new(text)
    }

    fn with(files: &[(&str, &'static str)]) -> Memory {
        let mut memory = Memory::default();
        for (name, text) in files {
            memory.add(path(name), text.as_bytes().into());
        }
        memory
    }

    #[test]
    fn a_file_is_found_by_any_spelling_of_its_path() {
        let mut memory = with(&[("pack/art/sheet.png", "sheet")]);
        for spelling in
            ["pack/maps/../art/sheet.png", "./pack/art/sheet.png", "/pack/art/sheet.png"]
        {
            assert_eq!(memory.read(path(spelling)).unwrap(), b"sheet");
        }
        assert!(memory.read(path("../pack/art/sheet.png")).is_err());
        assert!(memory.is_folder(path("pack/art")) && !memory.is_folder(path("pack/maps")));
    }

    #[test]
    fn a_file_in_no_folder_is_found_where_a_map_names_it_and_stays_current() {
        let mut memory = with(&[("sheet.png", "old"), ("pack/other.png", "other")]);
        let named = path("../../Art/Sheet.PNG");
        assert!(!memory.is_file(named));
        assert_eq!(memory.read(named).unwrap(), b"old");
        assert!(memory.is_file(named));
        memory.add(path("sheet.png"), b"new".into());
        assert_eq!(memory.read(named).unwrap(), b"new");
        assert!(memory.read(path("art/other.png")).is_err());
    }

    #[test]
    fn a_file_that_was_missed_is_known_when_it_comes() {
        let mut memory = with(&[]);
        assert_eq!(memory.read(path("art/sheet.png")).unwrap_err().kind(), io::ErrorKind::NotFound);
        let added =
            ["other.png", "sheet.png", "sheet.png"].map(|own| memory.add(path(own), b"x".into()));
        assert_eq!(added, [false, true, false]);
    }

    #[test]
    fn a_folder_lists_and_gives_up_only_its_own_files() {
        let mut memory = with(&[
            ("kit/a.glb", "a"),
            ("kit/more/b.glb", "b"),
            ("kit2/c.glb", "c"),
            ("d.png", "d"),
        ]);
        memory.read(path("kit/d.png")).unwrap();
        assert_eq!(memory.entries(path("kit")), [path("kit/a.glb"), path("kit/more")]);
        let taken = memory.take_folder(path("kit"));
        assert_eq!(taken, [("a.glb".into(), b"a".into()), ("more/b.glb".into(), b"b".into())]);
        assert!(!memory.is_folder(path("kit")) && memory.is_file(path("kit2/c.glb")));
    }

    /// It has room for files of four bytes.
    #[derive(Default)]
    struct Small(RefCell<BTreeMap<String, Vec<u8>>>);

    impl Storage for Small {
        fn contains(&self, name: &str) -> bool {
            self.0.borrow().contains_key(name)
        }

        fn read(&self, name: &str) -> io::Result<Vec<u8>> {
            self.0.borrow().get(name).cloned().ok_or_else(not_found)
        }

        fn write(&self, name: &str, bytes: &[u8]) -> io::Result<()> {
            if bytes.len() > 4 {
                return Err(io::ErrorKind::StorageFull.into());
            }
            self.0.borrow_mut().insert(name.into(), bytes.into());
            Ok(())
        }

        fn rename(&self, from: &str, to: &str) -> io::Result<()> {
            self.write(to, &self.read(from)?).and_then(|()| self.remove(from))
        }

        fn remove(&self, name: &str) -> io::Result<()> {
            self.0.borrow_mut().remove(name).map(drop).ok_or_else(not_found)
        }
    }

    #[test]
    fn a_full_storage_says_so_and_nothing_is_lost() {
        let mut memory = with(&[("large", "too large")]);
        memory.mount(path("kept"), Box::new(Small::default()));
        memory.write(path("kept/save"), b"one").unwrap();
        let error = memory.write(path("kept/save"), b"too large").unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::StorageFull);
        assert!(memory.rename(path("large"), path("kept/save")).is_err());
        assert!(memory.is_file(path("large")));
        memory.rename(path("kept/save"), path("kept/save.bak")).unwrap();
        assert!(!memory.is_file(path("kept/save")));
        assert_eq!(memory.read(path("kept/save.bak")).unwrap(), b"one");
    }
}
