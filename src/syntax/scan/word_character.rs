//! What a word is made of. The build script uses this file too.

/// A literal does not end between two of these.
pub(super) fn is_letter(character: char) -> bool {
    character.is_alphanumeric()
        || (!character.is_ascii() && unicode_normalization::char::is_combining_mark(character))
}
