//! Gives a file new contents, and changes nothing else about it.
//!
//! Swapping in a complete twin is atomic, so it comes first. A file with hard links, or with an
//! owner or attributes that a twin cannot be given, is overwritten instead, beside a spare copy.

use std::fs::File;
use std::io::{Error, ErrorKind, Read, Result, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

pub(super) fn save(path: &Path, new: &[u8]) -> Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(Error::other("it is no regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(Error::other("it is read-only"));
    }
    // A swap would ask only for the right to write the folder.
    let mut file = File::options().read(true).write(true).open(&path)?;
    system::check_size_limit(metadata.len().max(new.len() as u64))?;
    let folder = path.parent().unwrap_or(&path);
    match swap(&file, &path, folder, new) {
        Err(error) if !is_out_of_room(&error) => overwrite(&mut file, folder, new),
        outcome => outcome,
    }
}

fn is_out_of_room(error: &Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge
    )
}

/// A new hidden file, which is removed unless it is kept.
fn stored_in(folder: &Path, bytes: &[u8]) -> Result<NamedTempFile> {
    let mut temporary = tempfile::Builder::new().prefix(".prestar-").tempfile_in(folder)?;
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_all()?;
    Ok(temporary)
}

/// On failure the file is untouched.
fn swap(file: &File, path: &Path, folder: &Path, new: &[u8]) -> Result<()> {
    if !system::can_have_twin(file)? {
        return Err(ErrorKind::Unsupported.into());
    }
    let twin = stored_in(folder, new)?;
    system::make_alike(twin.as_file(), file)?;
    twin.persist(path)?;
    Ok(())
}

/// On failure the old contents are put back, or else the error says where they are.
fn overwrite(file: &mut File, folder: &Path, new: &[u8]) -> Result<()> {
    let (mut old, permissions) = (Vec::new(), file.metadata()?.permissions());
    file.read_to_end(&mut old)?;
    let spare = match stored_in(folder, &old) {
        Err(error) if !is_out_of_room(&error) => stored_in(&std::env::temp_dir(), &old)?,
        outcome => outcome?,
    };
    // The file grows first, so that a full disk shows while all the old bytes are still there.
    let grown = write_at(file, old.len(), new.get(old.len()..).unwrap_or_default());
    let outcome = grown.and_then(|()| fill(file, new));
    if let Err(error) = &outcome
        && file.set_len(old.len() as u64).and_then(|()| fill(file, &old)).is_err()
    {
        let (_, kept) = spare.keep()?;
        return Err(Error::other(format!("{error}; its old text is in {}", kept.display())));
    }
    // Writing clears the set-user-ID bit, which only the owner can set again.
    if file.metadata()?.permissions() != permissions {
        let _ = file.set_permissions(permissions);
    }
    outcome
}

fn write_at(file: &mut File, offset: usize, bytes: &[u8]) -> Result<()> {
    file.seek(SeekFrom::Start(offset as u64))?;
    file.write_all(bytes)?;
    file.sync_all()
}

fn fill(file: &mut File, bytes: &[u8]) -> Result<()> {
    write_at(file, 0, bytes)?;
    file.set_len(bytes.len() as u64)
}

#[cfg(target_os = "linux")]
mod system {
    use std::collections::BTreeMap;
    use std::fs::File;
    use std::io::{ErrorKind, Result};
    use std::os::unix::fs::{MetadataExt, fchown};

    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};
    use rustix::process::{Resource, getrlimit};

    /// The kernel's limit for an attribute, and for the list of their names.
    const MAX_ATTRIBUTE_BYTES: usize = 1 << 16;

    /// Writing past `ulimit -f` would kill the process half way.
    pub(super) fn check_size_limit(size: u64) -> Result<()> {
        match getrlimit(Resource::Fsize).current {
            Some(limit) if size > limit => Err(ErrorKind::FileTooLarge.into()),
            _ => Ok(()),
        }
    }

    pub(super) fn can_have_twin(file: &File) -> Result<bool> {
        Ok(file.metadata()?.nlink() == 1)
    }

    /// Copies the owner, group, mode and extended attributes, access control lists among them.
    pub(super) fn make_alike(twin: &File, file: &File) -> Result<()> {
        let (metadata, wanted) = (file.metadata()?, attributes(file)?);
        fchown(twin, Some(metadata.uid()), Some(metadata.gid()))?;
        for (name, value) in &wanted {
            fsetxattr(twin, &name[..], value, XattrFlags::empty())?;
        }
        twin.set_permissions(metadata.permissions())?;
        // The twin may have inherited more from its folder, and some file systems only pretend.
        let identity = |of: &std::fs::Metadata| (of.uid(), of.gid(), of.mode());
        if identity(&twin.metadata()?) != identity(&metadata) || attributes(twin)? != wanted {
            return Err(ErrorKind::Unsupported.into());
        }
        Ok(())
    }

    fn attributes(file: &File) -> Result<BTreeMap<Vec<u8>, Vec<u8>>> {
        let mut names = vec![0; MAX_ATTRIBUTE_BYTES];
        let length = match flistxattr(file, &mut names[..]) {
            Err(rustix::io::Errno::NOTSUP) => 0,
            outcome => outcome?,
        };
        let mut attributes = BTreeMap::new();
        for name in names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
            let mut value = vec![0; MAX_ATTRIBUTE_BYTES];
            let length = fgetxattr(file, name, &mut value[..])?;
            value.truncate(length);
            attributes.insert(name.to_owned(), value);
        }
        Ok(attributes)
    }
}

/// Elsewhere a file has access lists or streams that cannot be copied here, so it is overwritten.
#[cfg(not(target_os = "linux"))]
mod system {
    use std::fs::File;
    use std::io::{ErrorKind, Result};

    pub(super) fn check_size_limit(_size: u64) -> Result<()> {
        Ok(())
    }

    pub(super) fn can_have_twin(_file: &File) -> Result<bool> {
        Ok(false)
    }

    pub(super) fn make_alike(_twin: &File, _file: &File) -> Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}
