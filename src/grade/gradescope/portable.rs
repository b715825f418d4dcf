//! Whether a binary would run on Gradescope's default machine: Ubuntu 22.04 on x86-64.

use elf::abi::{EM_X86_64, PT_INTERP};
use elf::{ElfBytes, endian::AnyEndian};

const NEWEST_GLIBC: [u32; 2] = [2, 35];
const LOADER: &[u8] = b"/lib64/ld-linux-x86-64.so.2\0";
const LIBRARIES: [&str; 7] = [
    "libc.so.6",
    "libm.so.6",
    "libgcc_s.so.1",
    "libpthread.so.0",
    "libdl.so.2",
    "librt.so.1",
    "ld-linux-x86-64.so.2",
];

/// What is wrong with one of the names that a binary asks the loader for.
fn unmet(name: &str) -> Option<String> {
    if let Some(version) = name.strip_prefix("GLIBC_") {
        let numbers: Option<Vec<u32>> =
            version.split('.').take(2).map(|number| number.parse().ok()).collect();
        numbers
            .is_none_or(|numbers| numbers[..] > NEWEST_GLIBC[..])
            .then(|| format!("it needs {name}, and Ubuntu 22.04 has glibc 2.35"))
    } else {
        (name.contains(".so") && !LIBRARIES.contains(&name))
            .then(|| format!("it needs the library {name}"))
    }
}

/// The reason that it would not run, if there is one.
pub fn obstacle(binary: &[u8]) -> Option<String> {
    let Some(elf) = ElfBytes::<AnyEndian>::minimal_parse(binary)
        .ok()
        .filter(|elf| elf.ehdr.e_machine == EM_X86_64)
    else {
        return Some("it is not a Linux program for x86-64".to_owned());
    };
    // A static binary names no loader, and needs nothing of the system.
    let loader = elf.segments()?.iter().find(|segment| segment.p_type == PT_INTERP)?;
    if elf.segment_data(&loader).ok() != Some(LOADER) {
        return Some("it needs a loader that Ubuntu does not have".to_owned());
    }
    let names = elf
        .section_header_by_name(".dynstr")
        .ok()
        .flatten()
        .and_then(|header| elf.section_data(&header).ok());
    let Some((names, _)) = names else {
        return Some("the libraries that it needs cannot be told".to_owned());
    };
    names.split(|&byte| byte == 0).find_map(|name| unmet(&String::from_utf8_lossy(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_ubuntu_has_is_met() {
        for name in ["GLIBC_2.2.5", "GLIBC_2.4", "GLIBC_2.35", "libc.so.6", "memcpy", "GCC_3.0"] {
            assert_eq!(unmet(name), None, "{name}");
        }
        for name in ["GLIBC_2.36", "GLIBC_3.0", "GLIBC_ABI_DT_RELR", "libssl.so.3"] {
            assert!(unmet(name).is_some(), "{name}");
        }
    }
}
