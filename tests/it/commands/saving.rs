//! `fmt` changes the text of a file, and nothing else about it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};
use rustix::process::geteuid;

use crate::common::*;

const BINARY: &str = env!("CARGO_BIN_EXE_prestar");
const NOBODY: u32 = 65534;

fn set_mode(path: &str, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn contents(path: &str) -> String {
    fs::read_to_string(path).unwrap()
}

#[test]
fn owner_mode_links_and_attributes_stay() {
    for (text, has_hard_link) in [("S->a\n", false), ("S->a\n", true), ("S   ->   a\n", true)] {
        let folder = Folder::new();
        let file = folder.write("g.cfg", text);
        let [hard, soft] = ["hard", "soft"].map(|name| format!("{}/{name}", folder.path()));
        symlink(&file, &soft).unwrap();
        if has_hard_link {
            fs::hard_link(&file, &hard).unwrap();
        }
        if geteuid().is_root() {
            chown(&file, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        set_mode(&file, 0o2750);
        // Not every file system has attributes.
        let has_attribute = setxattr(&file, "user.note", b"kept", XattrFlags::empty()).is_ok();
        let identity = || fs::metadata(&file).map(|it| (it.uid(), it.gid(), it.mode(), it.nlink()));
        let before = identity().unwrap();

        assert_eq!(prestar(&["fmt", &soft], "").code, 0);
        assert_eq!(contents(if has_hard_link { &hard } else { &file }), "S -> a\n");
        assert_eq!(identity().unwrap(), before);
        assert!(fs::symlink_metadata(&soft).unwrap().is_symlink());
        assert_eq!(getxattr(&file, "user.note", &mut [0; 8][..]).ok(), has_attribute.then_some(4));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2 + usize::from(has_hard_link));
    }
}

#[test]
fn the_right_to_write_the_file_decides() {
    let folder = Folder::new();
    // As root, run as another user, who may not be able to reach the binary where it is.
    let binary = format!("{}/prestar", folder.path());
    assert!(Command::new("cp").args([BINARY, &binary]).status().unwrap().success());
    let is_root = geteuid().is_root();
    let format = |file: &str| {
        let mut command = Command::new(&binary);
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        (command.args(["fmt", file]).output().unwrap().status.code(), contents(file))
    };
    let [closed, open, inside] =
        ["closed.cfg", "open.cfg", "locked/g.cfg"].map(|name| folder.write(name, "S->a\n"));
    let locked = format!("{}/locked", folder.path());
    set_mode(folder.path(), 0o777);
    set_mode(&closed, if is_root { 0o644 } else { 0o464 });
    set_mode(&open, 0o666);
    set_mode(&inside, 0o666);
    set_mode(&locked, 0o555);
    let outcomes = [format(&closed), format(&open), format(&inside)];
    set_mode(&locked, 0o755);
    let done = (Some(0), "S -> a\n".to_owned());
    assert_eq!(outcomes, [(Some(2), "S->a\n".to_owned()), done.clone(), done]);
    assert_eq!(fs::metadata(&open).unwrap().uid(), geteuid().as_raw());
}

#[test]
fn a_file_that_has_no_room_to_grow_stays_as_it_is() {
    let text = "S->a|b\n".repeat(70);
    for has_hard_link in [false, true] {
        let folder = Folder::new();
        let file = folder.write("g.cfg", &text);
        if has_hard_link {
            fs::hard_link(&file, format!("{file}.link")).unwrap();
        }
        // Room for 512 bytes.
        let script = "ulimit -f 1; exec \"$0\" fmt \"$1\"";
        let mut shell = Command::new("sh");
        let run = shell.args(["-c", script, BINARY, &file]).output().unwrap();
        assert_eq!((run.status.code(), contents(&file)), (Some(2), text.clone()));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1 + usize::from(has_hard_link));
    }
}
