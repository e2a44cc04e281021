//! APSCP-DESCENT (section 4.2).

use super::drops::Drops;
use super::operators::{OPERATORS, Search};
use super::tree::Tree;

/// The threshold is small enough after this many halvings. A last round has none.
const HALVINGS: u32 = 8;

/// Makes the first improving move of the first operator that has one, up to `max_moves` times.
pub fn descend(drops: &Drops<'_>, mut tree: Tree, max_moves: Option<u64>) -> Tree {
    let longest_leg = tree.legs(drops.network).into_iter().max().unwrap_or(0);
    let mut moves_left = max_moves.unwrap_or(u64::MAX);
    for threshold in (1..=HALVINGS).map(|halvings| longest_leg >> halvings).chain([0]) {
        while moves_left > 0 && !drops.network.is_late() {
            let search = Search::new(drops, &tree, threshold);
            let found = OPERATORS.into_iter().find_map(|operator| search.improve(operator));
            let Some((_, change)) = found else { break };
            change.apply(&mut tree);
            moves_left -= 1;
        }
    }
    tree
}
