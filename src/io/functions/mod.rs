//! Functions and roots in the entries. Each becomes a variable whose name is its spelling, with the relations that
//! all the matrices of a job call for together.

mod argument;
mod caveat;
mod naming;
mod relations;
mod surds;

use std::collections::BTreeSet;
use std::sync::Arc;

use naming::Naming;
pub(super) use relations::RELATIONS;
use relations::Relations;

use crate::dynamic::{AnyRing, Expression, Formulas, Generator, Meter, Tree};
use crate::error::{Result, abridged, invalid};
use crate::io::text::names_within;
use crate::limits::Limits;
use crate::ring::atoms::is_atom;
use crate::ring::{Ground, Presentation};

/// Rewrites the matrices without calls or roots. Returns the `known` variables in their order, as far as they are still
/// needed, and then the others that the matrices have.
pub(super) fn resolve(matrices: &mut [&mut Formulas], known: &[Generator], limits: &Limits) -> Result<Vec<Generator>> {
    let (mut named, mut meter, mut roots) = (Tree::default(), Meter::new(limits), Vec::new());
    let mut naming = Naming::new(&mut meter);
    for matrix in matrices.iter_mut() {
        named.copy(&matrix.tree, &mut matrix.roots, |tree, node| naming.add(tree, node))?;
        roots.extend(&matrix.roots);
    }
    for atom in known.iter().filter(|generator| is_atom(&generator.name)) {
        roots.push(naming.add(&mut named, Expression::Name(atom.name.clone()))?);
    }
    let (tree, found) = Relations::derive(naming, known, &named, &mut roots)?;
    let (tree, mut roots) = (Arc::new(tree), roots.into_iter());
    for matrix in matrices {
        matrix.roots = roots.by_ref().take(matrix.places.len()).collect();
        matrix.tree = tree.clone();
    }
    let kept = known.iter().filter_map(|old| match is_atom(&old.name) {
        true => found.iter().find(|new| new.name == old.name),
        false => Some(old),
    });
    let mut generators: Vec<Generator> = kept.cloned().collect();
    let taken: BTreeSet<&str> = known.iter().map(|generator| generator.name.as_str()).collect();
    let mut new: Vec<Generator> = found.into_iter().filter(|new| !taken.contains(new.name.as_str())).collect();
    new.sort_by_key(rank);
    generators.extend(new);
    Ok(generators)
}

/// The ring in these variables, or with `divides` its field of fractions.
pub(super) fn ring_of(mut ground: Ground, generators: &[Generator], divides: bool) -> Result<AnyRing> {
    if let Some(atom) = generators.iter().find(|generator| is_atom(&generator.name)) {
        if let Ground::Residues(_) = ground {
            let advice = "put a variable for it, with any relation in the ring's name";
            return Err(invalid!("{} has no meaning over {ground}: {advice}", abridged(&atom.name)));
        }
        ground = Ground::Rationals;
        check_roles(generators)?;
    }
    let ring = Presentation { ground, variables: Generator::in_order(generators), fractions: false };
    if divides { AnyRing::checked(ring).fraction_field() } else { AnyRing::new(ring) }
}

/// No text could tell a call of a name from a product with it.
fn check_roles(generators: &[Generator]) -> Result<()> {
    let names: BTreeSet<(&str, bool)> = generators.iter().flat_map(|generator| names_within(&generator.name)).collect();
    match names.iter().find(|&&(name, is_called)| is_called && names.contains(&(name, false))) {
        Some((name, _)) => Err(invalid!("{} names both a function and a variable: rename one", abridged(name))),
        None => Ok(()),
    }
}

/// The order in which the factors of a term read best: roots of numbers, variables, and then functions.
fn rank(generator: &Generator) -> (u8, usize) {
    match (&generator.relation, is_atom(&generator.name)) {
        (Some(_), _) if generator.dependencies().next().is_none() => (0, generator.name.len()),
        (None, false) => (1, 0),
        (None, true) => (2, 0),
        (Some(_), _) => (3, 0),
    }
}
