//! The ways in which course systems name the files of a download.

use super::people::is_number;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// What Canvas writes in place of a name under anonymous grading.
pub const CANVAS_ANONYMOUS: &str = "anon";

/// How the months begin in English, French, Spanish, Portuguese and Dutch.
const MONTHS: [&[&str]; 12] = [
    &["jan", "ene"],
    &["feb", "fév", "fev"],
    &["mar", "mrt", "maa"],
    &["apr", "avr", "abr"],
    &["may", "mai", "mei"],
    &["jun", "juin"],
    &["jul", "juil"],
    &["aug", "aoû", "ago"],
    &["sep", "set"],
    &["oct", "okt", "out"],
    &["nov"],
    &["dec", "déc", "dic", "dez"],
];

/// What the path of one file says.
#[derive(Debug, Default, PartialEq)]
pub struct SystemName<'a> {
    /// The name of a student or a group. Blackboard's has the assignment's title before it.
    pub student: &'a str,
    pub id: Option<&'a str>,
    pub is_late: bool,
    /// The path that the student gave the file. Blackboard's receipt has none.
    pub path: &'a str,
    /// The quiz question or the date that keeps apart files with one path.
    pub folder: Option<&'a str>,
    /// Digits that sort files and attempts by time. It is empty if the name does not tell.
    pub serial: Cow<'a, str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum CourseSystem {
    Moodle,
    Blackboard,
    Brightspace,
    Canvas,
}

/// `Full Name_ID_assignsubmission_file/path`, with `_/` or `_` in place of the `/` in some
/// versions. A group has its own name and number there, and the default group has no number.
fn moodle(path: &str) -> Option<SystemName<'_>> {
    let (front, rest) =
        path.split_once("_assignsubmission_").filter(|(front, _)| !front.contains('/'))?;
    let (student, id) = match front.rsplit_once('_') {
        Some((student, id)) if is_number(id) => (student, Some(id)),
        _ => (front.trim_end_matches('_'), None),
    };
    let after_plugin = &rest[rest.find(['_', '/'])?..];
    let path = after_plugin.strip_prefix("_/").unwrap_or(&after_plugin[1..]);
    Some(SystemName { student, id, path, ..SystemName::default() })
}

fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// `202609242126` for `Sep 24, 2026 926 PM`, `24 September 2026 21_26` or `2026-09-24 2126`.
fn sortable_time(date: &str) -> Option<String> {
    let date = date.to_lowercase();
    let words: Vec<_> = date.split(|c: char| !c.is_alphabetic()).collect();
    let is_named =
        |names: &&[&str]| words.iter().any(|word| names.iter().any(|name| word.starts_with(name)));
    let numbers: Vec<_> = numbers_in(&date).collect();
    let (year, month, day, clock) = match (MONTHS.iter().position(is_named), &numbers[..]) {
        (Some(month), [day, year, clock @ ..]) if day.len() <= 2 => (year, month + 1, day, clock),
        (Some(month), [year, day, clock @ ..]) => (year, month + 1, day, clock),
        (None, [year, month, day, clock @ ..]) => (year, month.parse().ok()?, day, clock),
        _ => return None,
    };
    let clock: u32 = clock.concat().parse().ok().filter(|&clock| clock < 2400)?;
    let suffix = date.rsplit(|c: char| c.is_ascii_digit()).next()?;
    let clock = match &*suffix.replace(|c: char| !c.is_alphabetic(), "") {
        "am" => clock % 1200,
        "pm" => clock % 1200 + 1200,
        "" => clock,
        _ => return None,
    };
    (year.len() == 4 && day.len() <= 2).then(|| format!("{year}{month:02}{day:0>2}{clock:04}"))
}

/// `USERID-FOLDERID - Full Name - Sep 24, 2026 926 PM/path`, or with ` - ` in place of the `/`.
fn brightspace(path: &str) -> Option<SystemName<'_>> {
    let (ids, rest) = path.split_once(" - ")?;
    let (id, _) =
        ids.split_once('-').filter(|(user, box_id)| is_number(user) && is_number(box_id))?;
    // A name may have a dash in it too, so the date is told by its year.
    rest.match_indices("- ").find_map(|(at, _)| {
        let (student, dated) = (rest[..at].trim_end(), &rest[at + "- ".len()..]);
        let splits = [dated.split_once('/'), dated.split_once(" - ")];
        let (date, path) = splits.into_iter().flatten().min_by_key(|(date, _)| date.len())?;
        let has_year = numbers_in(date).any(|digits| digits.len() == 4 && digits.starts_with("20"));
        (has_year && !date.contains("- ") && !student.contains('/')).then(|| SystemName {
            student,
            id: Some(id),
            is_late: false,
            path,
            folder: Some(date),
            serial: sortable_time(date).map_or("".into(), Cow::Owned),
        })
    })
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
    Some(SystemName { student, path, serial: serial.into(), ..SystemName::default() })
}

/// `lastfirst[_LATE]_USERID_FILEID_path`, or `[LATE_]anon_ID_FILEID_path`. A typed answer has no
/// FILEID. A quiz has `lastfirstUSERID_question_QUESTIONID_FILEID_path`.
fn canvas(path: &str) -> Option<SystemName<'_>> {
    let unmarked = path.strip_prefix("LATE_").unwrap_or(path);
    unmarked.match_indices('_').find_map(|(at, _)| {
        let front = &unmarked[..at];
        let (id, rest) = unmarked[at + 1..].split_once('_')?;
        let student = front.strip_suffix("_LATE").or(front.strip_suffix("_late")).unwrap_or(front);
        let (serial, file) = match rest {
            "text.html" | "link.html" => ("", rest),
            _ => rest.split_once('_').filter(|(serial, _)| is_number(serial))?,
        };
        let is_id = is_number(id) || student == CANVAS_ANONYMOUS && id != "LATE";
        let mut name = SystemName {
            student,
            id: Some(id),
            is_late: student.len() < front.len() || unmarked.len() < path.len(),
            path: file,
            folder: None,
            serial: serial.into(),
        };
        if let Some(taker) = front.strip_suffix("_question") {
            let student = taker.trim_end_matches(|c: char| c.is_ascii_digit());
            if student.len() < taker.len() {
                name.student = student.trim_end_matches('_');
                name.id = Some(&taker[student.len()..]);
                name.folder = Some(&unmarked[taker.len() + 1..at + 1 + id.len()]);
            }
        }
        (is_id && !front.contains('/')).then_some(name)
    })
}

impl CourseSystem {
    /// From the most telling pattern to the least.
    pub const ALL: [CourseSystem; 4] = {
        use CourseSystem::*;
        [Moodle, Blackboard, Brightspace, Canvas]
    };

    pub fn read(self, path: &str) -> Option<SystemName<'_>> {
        match self {
            CourseSystem::Moodle => moodle(path),
            CourseSystem::Blackboard => blackboard(path),
            CourseSystem::Brightspace => brightspace(path),
            CourseSystem::Canvas => canvas(path),
        }
    }

    /// Whether a download has the files of every attempt, and not only those of the last.
    pub fn keeps_attempts(self) -> bool {
        match self {
            CourseSystem::Blackboard | CourseSystem::Brightspace => true,
            CourseSystem::Moodle | CourseSystem::Canvas => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CourseSystem::*;

    #[test]
    fn dates_are_read_in_each_order_or_not_at_all() {
        for (date, wanted) in [
            ("Sep 24, 2026 926 PM", Some("202609242126")),
            ("October 1, 2026 1205 AM", Some("202610010005")),
            ("1 October, 2026 12_05 p.m.", Some("202610011205")),
            ("3 févr. 2026 2126", Some("202602032126")),
            ("2026-09-24 0926", Some("202609240926")),
            ("03-04-2026 926 PM", None),
            ("24 wrz 2026 2126", None),
        ] {
            assert_eq!(super::sortable_time(date).as_deref(), wanted, "{date}");
        }
    }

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
            (Canvas, "leeann12_question_5_9_q1.fa", Some(("leeann", Some("12"), false, "q1.fa"))),
            (
                Canvas,
                "leeann_12_9_question_1_2_a.fa",
                Some(("leeann", Some("12"), false, "question_1_2_a.fa")),
            ),
            (
                Moodle,
                "Default group_assignsubmission_file/a",
                Some(("Default group", None, false, "a")),
            ),
            (
                Brightspace,
                "39-25 - Ann Lee - Roy- Sep 24, 2026 926 PM - q - 1.fa",
                Some(("Ann Lee - Roy", Some("39"), false, "q - 1.fa")),
            ),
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
                system.read(path).map(|name| (name.student, name.id, name.is_late, name.path)),
                wanted,
                "{path}"
            );
        }
    }
}
