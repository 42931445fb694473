//! `init`.

use std::path::Path;

use super::args::Init;
use super::{Failure, Outcome, Output, Session, files, test};
use crate::check::Exit;
use crate::source::{Code, Diagnostic, SourceFile, text};

const EXERCISE: &str = "ends-in-ab.aut";

const STARTER: [(&str, &str); 5] = [
    (EXERCISE, include_str!("starter/exercise.aut")),
    ("ends-in-ab.answers/right.jff", include_str!("starter/right.jff")),
    ("ends-in-ab.answers/one-slip.aut", include_str!("starter/one-slip.aut")),
    ("ends-in-ab.answers/not-minimal.aut", include_str!("starter/not-minimal.aut")),
    ("README.md", include_str!("starter/README.md")),
];

const AUTOGRADER: [(&str, &str); 2] =
    [("setup.sh", include_str!("starter/setup.sh")), ("run_autograder", include_str!("starter/run_autograder"))];

impl Session {
    pub(super) fn init(&self, args: &Init) -> Outcome {
        let (exercise, mut written) = (args.dir.join(EXERCISE), Vec::new());
        // A course that has its starter already may still want the autograder.
        let starter = if args.gradescope && exercise.exists() { &[][..] } else { &STARTER };
        let scripts = if args.gradescope { &AUTOGRADER[..] } else { &[] };
        let snapshot = (!starter.is_empty()).then(|| test::snapshot_path(&exercise));
        let is_kept = |name: &str| name == "README.md" && args.dir.join(name).exists();
        let paths = starter
            .iter()
            .chain(scripts)
            .filter(|(name, _)| !is_kept(name))
            .map(|(name, content)| (args.dir.join(name), *content));
        if let Some(taken) =
            paths.clone().map(|(path, _)| path).chain(snapshot.clone()).find(|path| path.symlink_metadata().is_ok())
        {
            let error = Diagnostic::error(
                Code::Unwritable,
                format!("`{}` exists already, so nothing was written", taken.display()),
            );
            return Err(error.help("choose a new folder").into());
        }
        for (path, content) in paths {
            files::create_folder(path.parent().unwrap_or(&args.dir))?;
            files::write(&path, content.as_bytes())?;
            written.push(path);
        }
        if let Some(path) = snapshot {
            files::write(&path, self.snapshot(&exercise).map_err(Failure)?.as_bytes())?;
            written.push(path);
        }
        scripts.iter().try_for_each(|(name, _)| make_executable(&args.dir.join(name)))?;
        let folder = SourceFile::name_of(&args.dir);
        let lines = written
            .iter()
            .map(|path| format!("wrote {}", SourceFile::name_of(path)))
            .chain([format!("next: autc test {folder}")]);
        let upload = args.gradescope.then(|| {
            format!("for Gradescope: copy a Linux build of autc into {folder}, and zip what that folder holds")
        });
        Ok(Output::new(lines.chain(upload).map(|line| format!("{}\n", text::visible(&line))).collect(), Exit::Success))
    }
}

fn make_executable(path: &Path) -> Result<(), Diagnostic> {
    #[cfg(unix)]
    std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755))
        .map_err(|error| files::unwritable_path(path, &error))?;
    #[cfg(not(unix))]
    let _ = path;
    Ok(())
}
