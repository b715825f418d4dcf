//! The ways in which course systems name the files of a download.

/// What the path of one file says.
#[derive(Debug, Default, PartialEq)]
pub struct SystemName<'a> {
    /// For Blackboard, with the assignment's title before it.
    pub student: &'a str,
    pub id: Option<&'a str>,
    pub is_late: bool,
    /// The file's own path. Blackboard's receipt has none.
    pub path: &'a str,
    /// Sorts Canvas's files and Blackboard's attempts by time.
    pub serial: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CourseSystem {
    Moodle,
    Blackboard,
    Canvas,
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Full Name_ID_assignsubmission_file/path`, with `_/` or `_` in place of the `/` in some
/// versions.
fn moodle(path: &str) -> Option<SystemName<'_>> {
    let (front, rest) =
        path.split_once("_assignsubmission_").filter(|(front, _)| !front.contains('/'))?;
    let (student, id) = front.rsplit_once('_').filter(|(_, id)| is_number(id))?;
    let after_plugin = &rest[rest.find(['_', '/'])?..];
    let path = after_plugin.strip_prefix("_/").unwrap_or(&after_plugin[1..]);
    Some(SystemName { student, id: Some(id), path, ..SystemName::default() })
}

/// `Title_user_attempt_YYYY-MM-DD-hh-mm-ss_path`. The word `attempt` is in the site's language.
fn blackboard(path: &str) -> Option<SystemName<'_>> {
    const SHAPE: &[u8] = b"_0000-00-00-00-00-00";
    let fits = |window: &[u8]| {
        window
            .iter()
            .zip(SHAPE)
            .all(|(&byte, &due)| byte == due || due == b'0' && byte.is_ascii_digit())
    };
    let at = path.as_bytes().windows(SHAPE.len()).position(fits)?;
    let (student, _) = path[..at]
        .rsplit_once('_')
        .filter(|(front, _)| front.contains('_') && !front.contains('/'))?;
    let (serial, rest) = path[at..].split_at(SHAPE.len());
    let path = if rest == ".txt" { "" } else { rest.strip_prefix('_')? };
    Some(SystemName { student, path, serial, ..SystemName::default() })
}

/// `lastfirst[_LATE]_USERID_FILEID_path`, or `[LATE_]anon_ID_FILEID_path`. A typed answer has no
/// FILEID.
fn canvas(path: &str) -> Option<SystemName<'_>> {
    let unmarked = path.strip_prefix("LATE_").unwrap_or(path);
    unmarked.match_indices('_').find_map(|(at, _)| {
        let front = &unmarked[..at];
        let (id, rest) = unmarked[at + 1..].split_once('_')?;
        let student = front.strip_suffix("_LATE").or(front.strip_suffix("_late")).unwrap_or(front);
        let (serial, own) = match rest {
            "text.html" | "link.html" => ("", rest),
            _ => rest.split_once('_').filter(|(serial, _)| is_number(serial))?,
        };
        let is_late = student.len() < front.len() || unmarked.len() < path.len();
        let is_id = is_number(id) || student == "anon" && id != "LATE";
        (is_id && !front.contains('/')).then_some(SystemName {
            student,
            id: Some(id),
            is_late,
            path: own,
            serial,
        })
    })
}

impl CourseSystem {
    /// From the most telling pattern to the least.
    pub const ALL: [CourseSystem; 3] =
        [CourseSystem::Moodle, CourseSystem::Blackboard, CourseSystem::Canvas];

    pub fn read(self, path: &str) -> Option<SystemName<'_>> {
        match self {
            CourseSystem::Moodle => moodle(path),
            CourseSystem::Blackboard => blackboard(path),
            CourseSystem::Canvas => canvas(path),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CourseSystem::*;

    #[test]
    fn each_system_gives_the_student_and_the_files_own_name() {
        for (system, path, wanted) in [
            (
                Canvas,
                "de_la_cruzann_LATE_12_345_q_1_2_a.jff",
                Some(("de_la_cruzann", Some("12"), true, "q_1_2_a.jff")),
            ),
            (Canvas, "LATE_anon_x7Kq2_345_q1.jff", Some(("anon", Some("x7Kq2"), true, "q1.jff"))),
            (Canvas, "leeann_12_text.html", Some(("leeann", Some("12"), false, "text.html"))),
            (Canvas, "Name_L01_q01a.jff", None),
            (Canvas, "ann/hw_1_2_a.jff", None),
            (
                Moodle,
                "Ann_B Lee_7_assignsubmission_file/hw/q1.jff",
                Some(("Ann_B Lee", Some("7"), false, "hw/q1.jff")),
            ),
            (
                Moodle,
                "Ann Lee_7_assignsubmission_file_/q1.jff",
                Some(("Ann Lee", Some("7"), false, "q1.jff")),
            ),
            (
                Moodle,
                "Ann Lee_7_assignsubmission_file_q_1.jff",
                Some(("Ann Lee", Some("7"), false, "q_1.jff")),
            ),
            (
                Blackboard,
                "HW_1_a_lee_attempt_2026-10-01-09-15-00_q1.jff",
                Some(("HW_1_a_lee", None, false, "q1.jff")),
            ),
            (
                Blackboard,
                "HW 1_lee_poging_2026-10-01-09-15-00.txt",
                Some(("HW 1_lee", None, false, "")),
            ),
        ] {
            assert_eq!(
                system.read(path).map(|own| (own.student, own.id, own.is_late, own.path)),
                wanted,
                "{path}"
            );
        }
    }
}
