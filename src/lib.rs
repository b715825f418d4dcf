mod automata;
mod formats;
mod render;
mod spelling;
