//! `--roster`: a cell is filled only when its student and its column are certain.

use crate::grading::{BS, EVEN, KEY, zipped};
use crate::support::{Desk, Outcome, for_seeds};
use fastrand::Rng;

type Rows = Vec<Vec<String>>;

fn rows_of(text: &str, delimiter: u8) -> Rows {
    let mut builder = csv::ReaderBuilder::new();
    let reader =
        builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    reader.into_records().map(|row| row.unwrap().iter().map(str::to_owned).collect()).collect()
}

/// A download with a script at each path that earns so many points: 0, 5, 10 or 15.
fn download(scores: &[(impl AsRef<str>, u8)]) -> Vec<u8> {
    let both = format!("{EVEN}{BS}");
    let scripts = ["", BS, EVEN, &both];
    let files = scores
        .iter()
        .map(|(path, score)| (path.as_ref(), scripts[usize::from(score / 5)].as_bytes()));
    zipped(&Vec::from_iter(files))
}

fn grade(desk: &Desk, download: &[u8], roster: &str, flags: &[&str]) -> Outcome {
    desk.write("key.fa", KEY).write("d.zip", download).write("r.csv", roster);
    let command = ["grade", "key.fa", "--class", "d.zip", "--roster", "r.csv", "--csv", "out.csv"];
    desk.fa(&[&command, flags].concat())
}

/// Checks that the `?` cells of `roster` go from empty to `grades`, and that no other changes but
/// the feedback, which is `!`. Gives the warnings.
#[track_caller]
fn fills(scores: &[(&str, u8)], roster: &str, grades: &[&str]) -> String {
    let desk = Desk::new();
    let outcome =
        grade(&desk, &download(scores), &roster.replace(['?', '!'], ""), &[]).expect(0, "");
    let (mut wanted, mut grades) = (rows_of(roster, b','), grades.iter());
    let found = rows_of(&desk.read("out.csv"), b',');
    for (row, found) in wanted.iter_mut().zip(&found) {
        for (cell, found) in row.iter_mut().zip(found) {
            if cell == "?" {
                *cell = (*grades.next().unwrap()).to_owned();
            } else if cell == "!" && found.starts_with("Even: ") {
                cell.clone_from(found);
            }
        }
    }
    assert_eq!((found, grades.next()), (wanted, None), "{}", outcome.err);
    outcome.err
}

#[track_caller]
fn refuses(roster: &str, flags: &[&str], error: &str) {
    let desk = Desk::new();
    grade(&desk, &download(&FOLDERS), roster, flags).expect(2, error);
    assert!(!desk.path("out.csv").exists());
}

const FOLDERS: [(&str, u8); 2] = [("Ann Lee/hw.fa", 15), ("Bo Roy/hw.fa", 5)];
const MOODLE: [(&str, u8); 2] =
    [("Ann Lee_11_assignsubmission_file/hw.fa", 15), ("Bo Roy_12_assignsubmission_file/hw.fa", 5)];
const CANVAS: [(&str, u8); 2] = [("leeann_11_901_hw.fa", 15), ("roybo_12_902_hw.fa", 5)];
const CANVAS_ROSTER: &str = "Student,ID,SIS Login ID,Section,HW 1 (77)\n    Points Possible,,,,15\n\
                             \"Lee, Ann\",11,alee,S,?\n\"Roy, Bo\",12,broy,S,?\n";

/// Each system's path, headings and row. `F`, `L` and `N` are a first name, a last name and a
/// number, and `?` is the grade.
const SYSTEMS: [(&str, &str, &str); 7] = [
    (
        "{F} {L}_{N}_assignsubmission_file/hw.fa",
        "Identifier,Full name,Status,Grade,Maximum grade,Last modified (grade)",
        "Participant {N},{F} {L},Submitted,?,15.00,-",
    ),
    (
        "{F} {L}_{N}_assignsubmission_file/hw.fa",
        "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Zuletzt geändert (Bewertung)",
        "Teilnehmer/in{N},{F} {L},Abgegeben,?,15,-",
    ),
    (
        "{L}{F}_{N}_9{N}_hw.fa",
        "Student,ID,SIS Login ID,Section,HW 1 (77)",
        "\"{L}, {F}\",{N},u{N},S,?",
    ),
    (
        "HW 1_u{N}_attempt_2026-10-01-09-15-00_hw.fa",
        "Last Name,First Name,Username,HW 1 [Total Pts: 15 Score] |5",
        "{L},{F},u{N},?",
    ),
    (
        "7{N}-25 - {F} {L} - Sep 24, 2026 926 PM/hw.fa",
        "OrgDefinedId,Last Name,First Name,HW 1 Points Grade <Numeric MaxPoints:15>,End-of-Line \
         Indicator",
        "#00{N},{L},{F},?,#",
    ),
    ("{F} {L}/hw.fa", "ID,Student,Grade", "s{N},{F} {L},?"),
    ("hw1/hw1-u{N}/hw.fa", "Username,Grade", "u{N},?"),
];

/// Adds a column whose cells look like grades, maxima, ids, dates or parts of a CSV file.
fn add_column(rows: &mut Rows, rng: &mut Rng) {
    const HEADINGS: [&str; 7] = ["HW1", "Units", "Note", "Total", "Due (UTC)", "Notes; more", ""];
    const CELLS: [&str; 14] = [
        "",
        "-",
        "4.0",
        "15",
        "7,5",
        "11",
        "EX",
        "Ann Lee",
        "Participant 11",
        "Points Possible",
        "=1+1",
        "a;b;c\td",
        "say \"no\"\nthen",
        " u11 ",
    ];
    let at = rng.usize(..=rows[0].len());
    let constant = rng.bool().then(|| rng.choice(CELLS).unwrap());
    rows[0].insert(at, rng.choice(HEADINGS).unwrap().to_owned());
    for row in &mut rows[1..] {
        row.insert(at, constant.unwrap_or_else(|| rng.choice(CELLS).unwrap()).to_owned());
    }
}

#[test]
fn each_score_is_in_its_owners_row_and_no_other_cell_changes() {
    for_seeds(140, |rng| {
        let (path, headings, row) = SYSTEMS[rng.get_seed() as usize % SYSTEMS.len()];
        let (mut lines, mut scores) = (Vec::new(), Vec::new());
        for (index, number) in [1, 11, 12, 111, 112, 2].into_iter().enumerate() {
            let spelt = |pattern: &str| {
                (pattern.replace("{F}", ["Ann", "Anna", "Bo"][index % 3]))
                    .replace("{L}", ["Lee", "Roy"][index / 3])
                    .replace("{N}", &number.to_string())
            };
            let score = (index < 2 || rng.bool()).then(|| 5 * rng.u8(..4));
            scores.extend(score.map(|score| (spelt(path), score)));
            let grade = score.map_or("?".to_owned(), |score| format!("?{score}"));
            lines.push(spelt(row).replace('?', &grade));
        }
        rng.shuffle(&mut lines);
        let mut rows = rows_of(&format!("{headings}\n{}", lines.join("\n")), b',');
        (0..rng.usize(..5)).for_each(|_| add_column(&mut rows, rng));
        let delimiter = rng.choice(*b",;\t").unwrap();
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        for row in &rows {
            let blanked = row.iter().map(|cell| if cell.starts_with('?') { "" } else { cell });
            writer.write_record(blanked).unwrap();
        }
        let roster = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let desk = Desk::new();
        let outcome = grade(&desk, &download(&scores), &roster, &[]);
        assert_eq!(outcome.status, 0, "{roster}\n{}", outcome.err);
        rows.iter_mut().flatten().for_each(|cell| *cell = cell.replace('?', ""));
        assert_eq!(rows_of(&desk.read("out.csv"), delimiter), rows, "{}", outcome.err);
    });
}

#[test]
fn every_member_of_a_moodle_group_gets_its_score() {
    let teams = [
        ("Team Red_12_assignsubmission_file/hw.fa", 15),
        ("Team Blue_13_assignsubmission_file/hw.fa", 5),
        ("Default group_assignsubmission_file/hw.fa", 10),
    ];
    let groups = ["Team_Red", "Team Blue", "Team_Red", "Team Blue", "Default group"];
    let sheet = |headings: &str, row: &str| {
        let rows = groups.iter().zip(11..).map(|(group, number)| {
            row.replace('#', &number.to_string()).replace('@', group) + "\n"
        });
        format!("{headings}\n{}", String::from_iter(rows))
    };
    let english = "Identifier,Full name,Status,Group,Grade,Maximum grade";
    let row = "Participant #,Student #,Submitted,@,?,15.00";
    let all = ["15", "5", "15", "5", "10"];
    assert_eq!(fills(&teams, &sheet(english, row), &all), "");
    fills(&teams, &sheet("Identifiant,Nom complet,Statut,Groupe,Note,Note maximale", row), &all);
    let blind = sheet("Identifier,Group,Grade,Maximum grade", "Participant #,@,?,15.00");
    fills(&teams, &blind, &all);
    fills(&teams, &blind.replace("Team Blue", "Team Sky"), &["15", "", "15", "", "10"]);
    let warnings = fills(&teams, &sheet(&english.replace("Group", "Note"), row), &[""; 5]);
    assert!(warnings.contains("`Team Red (12)` (row 3 is `Student 12`)"), "{warnings}");
    let split = "Identifier,First name,Last name,Grade,Maximum grade\nParticipant 12,Bo,Roy,?,15\n";
    fills(&teams, split, &[""]);
    // Older versions give each member a copy.
    let copies = [("Team Red-Student 11_11_assignsubmission_file_/hw.fa", 15)];
    fills(&copies, &sheet(english, row), &["15", "", "", "", ""]);
}

#[test]
fn an_id_needs_its_name_except_under_blind_marking() {
    let swapped =
        CANVAS_ROSTER.replace(",11,", ",x,").replace(",12,", ",11,").replace(",x,", ",12,");
    assert!(fills(&CANVAS, &swapped, &["", ""]).contains("another name"));
    assert!(fills(&CANVAS, &CANVAS_ROSTER.replace("12", "13"), &["15", ""]).contains("another id"));
    let blind = MOODLE
        .map(|(path, score)| (format!("Teilnehmerin{}", &path[path.find('_').unwrap()..]), score));
    let blind = blind.each_ref().map(|(path, score)| (&**path, *score));
    let roster = "ID,Vollständiger Name,Bewertung,Bestwertung\nTeilnehmer/in12,Bo Roy,?,15\n\
                  Teilnehmer/in11,Ann Lee,?,15\n";
    fills(&blind, roster, &["5", "15"]);
    let anonymous = [("anon_x7Kq2_901_hw.fa", 15), ("anon_p3Lm9_902_hw.fa", 5)];
    assert!(fills(&anonymous, CANVAS_ROSTER, &["", ""]).contains("until they are posted"));
}

#[test]
fn namesakes_are_told_apart_by_id_or_not_at_all() {
    let namesakes = [("leeann_11_901_hw.fa", 15), ("leeann_12_902_hw.fa", 5)];
    fills(&namesakes, &CANVAS_ROSTER.replace("Roy, Bo", "Lee, Ann"), &["15", "5"]);
    let roster = "Username,Student,Grade\nal1,Ann Lee,?\nal2,Ann Lee,?\nbr,Bo Roy,?\n";
    assert!(fills(&FOLDERS, roster, &["", "", "5"]).contains("several rows"));
    let roster = "Username,Student,Grade\nal1,Ann Lee,?\n";
    assert!(fills(&namesakes, roster, &[""]).contains("another fits too"));
    // A registrar's list has none of Moodle's numbers.
    fills(&MOODLE, "ID,Student,Grade\n20261,\"Lee, Ann\",?\n20262,\"Roy, Bo\",?\n", &["15", "5"]);
}

#[test]
fn a_plain_table_is_not_taken_for_a_systems_own() {
    for roster in [
        "ID,Student,HW1,HW2,Score\nstu123,Ann Lee,,10.0,?\nstu124,Bo Roy,7.0,10.0,?\n",
        "ID,Student,Units,Major,Grade\nabc123,Ann Lee,4.0,CS,?\ndef456,Bo Roy,4.0,CS,?\n",
        "ID,Student,Quiz (10),Grade,Comments\n1,Ann Lee,7,?,\n2,Bo Roy,8,?,good\n",
        "Identifier,Name,Year,Grade\ns101,Ann Lee,2,?\ns102,Bo Roy,2,?\n",
        "Name,Total,Score\nAnn Lee,17,?\nBo Roy,20,?\n",
    ] {
        fills(&FOLDERS, roster, &["15", "5"]);
    }
}

#[test]
fn a_column_that_is_in_doubt_is_never_filled() {
    for roster in [
        "Student,HW1,Total\nAnn Lee,7,7\n",
        "Student,Quiz (10)\nAnn Lee,7\n",
        "Student,Grade\nAnn Lee,B+\n",
        "ID,Student,Note,Units\nParticipant 1,Ann Lee,ill,4\n",
        "Login,Student,HW1,HW2,Sent\nuser101,Ann Lee,7,10.0,-\n",
        "ID,Student,HW1,HW2\nParticipant 1,Ann Lee,7,10.0\n",
        "Student,Score,Points\nAnn Lee,,\n",
        "Student,Grade,Grade\nAnn Lee,,\n",
    ] {
        refuses(roster, &[], "pick one with `--column`");
    }
    refuses(&CANVAS_ROSTER.replace("HW 1", "HW 10"), &["--column", "HW 1"], "has no column");
    let worksheet =
        "Identifier,Full name,Grade,Maximum grade,Feedback comments\nParticipant 1,Ann Lee,,15,\n";
    refuses(worksheet, &["--column", "Feedback"], "not their grades");
    refuses(worksheet, &["--column", "Maximum"], "not their grades");
    refuses("Student,Grade,Note\nAnn Lee,,\"open\nBo Roy,,\n", &[], "row 2: a quote is not closed");
}

#[test]
fn moodle_is_read_in_any_language() {
    for (headings, participant) in [
        (
            "ID,Vollständiger Name,Status,Bewertung,Bestwertung,Zuletzt geändert (Bewertung),Feedback als Kommentar",
            "Teilnehmer/in",
        ),
        (
            "Identificador,Nombre completo,Estado,Calificación,Calificación máxima,Última modificación (calificación),Comentarios de retroalimentación",
            "Participante",
        ),
        (
            "ID,フルネーム,ステータス,評点,最大評点,最終更新日時 (評定),フィードバックコメント",
            "参加者",
        ),
        // None of these words is known.
        ("Tunnus,Täisnimi,Olek,Hinne,Parim,Muudetud,Tagasiside", "Osaleja "),
        ("Tunnus,Täisnimi,Olek,Hinne,Parim,Viimati muudetud (hinne),Tagasiside", "Osaleja "),
    ] {
        let roster = format!(
            "{headings}\n{participant}12,Bo Roy,x,?,15,-,!\n{participant}11,Ann Lee,x,?,15,-,!\n"
        );
        assert_eq!(fills(&MOODLE, &roster, &["5", "15"]), "");
    }
    // With no column for feedback, it does not go to a grade's column that has such a word.
    let roster = "ID,Nom complet,Statut,Note (commentée),Maximum\nParticipant 11,Ann Lee,x,?,15\n";
    fills(&MOODLE, roster, &["15"]);
}

#[test]
fn what_an_importer_will_skip_or_revert_is_warned_of() {
    let headings =
        "Identifier,Full name,Grade,Maximum grade,Grade can be changed,Last modified (grade)";
    for (row, warning) in [
        ("?,15.00,No,-", "locked"),
        ("?,10.00,Yes,-", "above the maximum"),
        ("?,15.00,Yes,\"Monday, 5 October 2026, 9:15 AM\"", "Allow updating records"),
    ] {
        let roster = format!("{headings}\nParticipant 11,Ann Lee,{row}\n");
        let warnings = fills(&MOODLE[..1], &roster, &["15"]);
        assert!(warnings.contains(warning) && warnings.contains("`Ann Lee`"), "{warnings}");
    }
    let scale = "Identifier,Full name,Grade,Scale,Feedback comments\nParticipant 11,Ann Lee,?,\"Fail\nPass\",!\n";
    assert!(fills(&MOODLE[..1], scale, &[""]).contains("by a scale"));
    assert_eq!(fills(&CANVAS, CANVAS_ROSTER, &["15", "5"]), "");
    let two = "Student,ID,Quiz (6),HW (7)\nPoints Possible,,5,15\n\"Lee, Ann\",11,4,\n";
    grade(&Desk::new(), &download(&CANVAS), two, &["--column", "HW"]).expect(0, "reverts");
}

#[test]
fn an_excusal_is_kept_and_an_empty_folder_is_no_grade() {
    let warnings = fills(&CANVAS, &CANVAS_ROSTER.replacen('?', "EX", 1), &["5"]);
    assert!(warnings.contains("excused: `Lee, Ann` (would score 15)"), "{warnings}");
    let warnings = fills(&[("alee/hw.fa", 0), ("broy/", 0)], CANVAS_ROSTER, &["0", ""]);
    assert!(warnings.contains("handed in nothing: `Roy, Bo`"), "{warnings}");
}

#[test]
fn a_login_is_found_as_a_whole_part_of_a_folders_name() {
    let named =
        "Username,Student,Grade\nalee,Ann Lee,?\nb_roy,Bo Roy,?\nlee,Cy Lee,?\nroy,Di Roy,?\n";
    for [ann, bo] in [
        ["alee", "B_Roy"],
        [
            "HW 1/Lee, Ann(alee)/Submission attachment(s)",
            "HW 1/Roy, Bo(b_roy)/Submission attachment(s)",
        ],
        ["HW 1/Abgaben/Lee_Ann_alee_301", "HW 1/Abgaben/Roy_Bo_b_roy_302"],
        ["automata/automata-alee", "automata/automata-b_roy-1"],
        ["alee_dfas", "hw1 b_roy (late)"],
    ] {
        let list = format!("{}/list.xlsx", ann.split('/').next().unwrap());
        let scores = [(&*format!("{ann}/hw.fa"), 10), (&*format!("{bo}/hw.fa"), 5), (&*list, 0)];
        fills(&scores, named, &["10", "5", "", ""]);
    }
    fills(&[("alee/hw.fa", 15), ("broy/hw.fa", 5)], CANVAS_ROSTER, &["15", "5"]);
    let logins = "Username,Grade\nann,?\nann-lee,?\njoann,?\nann2,?\n";
    fills(&[("hw1-ann-lee/a.fa", 5), ("hw1-ann/a.fa", 10)], logins, &["10", "5", "", ""]);
    let scores = [("hw1-ann-lee/a.fa", 5), ("hw1-joann/a.fa", 10), ("hw1-ann2/a.fa", 15)];
    fills(&scores, logins, &["", "5", "10", "15"]);
}

#[test]
fn a_login_beside_another_name_is_no_match() {
    let roster = "Username,Student,Grade\nann,Ann Wu,?\nlee,Cy Lee,?\ndroy,Di Roy,?\nbo,Bo Roy,?\n";
    for folder in ["Ann Lee", "Lee_Eve_el7_301", "hw1-droy-smith", "Kim, Eve(droy)", "droy_bo_hw1"]
    {
        let scores = [(&*format!("{folder}/hw.fa"), 15), ("Cy Lee/hw.fa", 5)];
        let warnings = fills(&scores, roster, &["", "5", "", ""]);
        assert!(warnings.contains(&format!("got no grade: `{folder}`")), "{warnings}");
    }
}

#[test]
fn a_canvas_quiz_and_brightspace_reach_their_gradebooks() {
    let quiz = [
        ("leeann11_question_500_901_hw.fa", 10),
        ("leeann11_question_501_902_hw.fa", 5),
        ("roybo12_question_500_903_hw.fa", 10),
    ];
    assert_eq!(fills(&quiz, CANVAS_ROSTER, &["15", "10"]), "");
    let dropbox = [
        ("397063-2557 - Ann Lee - Sep 24, 2026 926 PM/hw.fa", 15),
        ("397064-2557 - Bo Roy - Sep 24, 2026 926 PM - hw.fa", 5),
        ("index.html", 0),
    ];
    let roster = "OrgDefinedId,Username,Last Name,First Name,HW 1 Points Grade <Numeric MaxPoints:15 \
                  Weight:5>,End-of-Line Indicator\n#001,#alee,Lee,Ann,?,#\n#002,#broy,Roy,Bo,?,#\n";
    assert_eq!(fills(&dropbox, roster, &["15", "5"]), "");
    fills(&[("alee/hw.fa", 10), ("broy/hw.fa", 0)], roster, &["10", "0"]);
}

#[test]
fn a_name_in_another_code_page_still_confirms_its_id() {
    let desk = Desk::new();
    let scores = [
        ("Анна Ли_11_assignsubmission_file/hw.fa", 15),
        ("Борис Рой_12_assignsubmission_file/hw.fa", 5),
    ];
    let roster = |grade: &str| {
        let text = format!("ID;Student;Grade\n11;Анна Ли;{grade}\n12;Вера Ким;\n");
        encoding_rs::WINDOWS_1251.encode(&text).0.into_owned()
    };
    desk.write("key.fa", KEY).write("d.zip", download(&scores)).write("r.csv", roster(""));
    let command = ["grade", "key.fa", "--class", "d.zip", "--roster", "r.csv", "--csv", "out.csv"];
    desk.fa(&command).expect(0, "not UTF-8");
    assert_eq!(std::fs::read(desk.path("out.csv")).unwrap(), roster("15"));
}

#[test]
fn neither_an_empty_folder_nor_a_longer_login_takes_a_row() {
    let roster = "Username,Grade\nlee,?\nroy,?\n";
    fills(&[("lee/", 0), ("lee.fa", 15), ("roy/hw.fa", 5)], roster, &["15", "5"]);
    fills(&[("Ann Lee/hw.fa", 15), ("Lee_Bo_roy_302/hw.fa", 5)], roster, &["", "5"]);
    let blackboard = [
        ("HW_a_lee_attempt_2026-10-01-09-15-00_hw.fa", 15),
        ("HW_b_roy_attempt_2026-10-01-09-15-00_hw.fa", 5),
    ];
    fills(&blackboard, roster, &["", ""]);
}

#[test]
fn a_group_column_serves_any_roster_unless_its_names_are_ids_too() {
    let roster = "ID,Student,Group,Grade\n1,Ann Lee,1,?\n2,Bo Roy,1,?\n3,Cy Wu,2,?\n4,Di Ng,2,?\n";
    let teams = roster.replace(",1,", ",Red,").replace(",2,", ",Blue,");
    fills(&[("red/hw.fa", 15), ("Blue/hw.fa", 5)], &teams, &["15", "15", "5", "5"]);
    fills(&[("red_2_901_hw.fa", 15), ("blue_3_902_hw.fa", 5)], &teams, &["15", "15", "5", "5"]);
    fills(&[("1/hw.fa", 15), ("3/hw.fa", 5)], roster, &["15", "", "5", ""]);
    fills(&[("1/hw.fa", 15), ("2/hw.fa", 5)], roster, &[""; 4]);
}
