//! The still picture as pixels.

use std::io::{self, Write};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::Database;
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

use super::dot_plot::DotPlot;
use super::svg;

/// Pixels for each of the SVG's, so that it is sharp on a slide.
const SCALE: u16 = 2;

pub fn write(out: &mut impl Write, plot: &DotPlot) -> io::Result<()> {
    let mut source = Vec::new();
    svg::write(&mut source, plot)?;
    let resolvers = Resolvers {
        font: &FontdbResolver::new(fonts),
        ..Resolvers::default()
    };
    let tree = Tree::from_data(&source, &Options::default(), &resolvers);
    let tree = tree.map_err(io::Error::other)?;

    let (width, height) = tree.size().to_int_size().dimensions();
    let pixels = Pixmap::new(width * u32::from(SCALE), height * u32::from(SCALE));
    let mut pixels = pixels.ok_or(io::ErrorKind::InvalidData)?;
    let scale = Transform::from_scale(SCALE.into(), SCALE.into());
    resvg::render(&tree, scale, &mut pixels.as_mut());
    out.write_all(&pixels.encode_png()?)
}

/// A font of our own, since a cluster's node often has none. This one is as narrow as Helvetica.
fn fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_font_data(dejavu::sans_condensed::regular().to_vec());
    fonts.set_sans_serif_family("DejaVu Sans");
    fonts
}

#[cfg(test)]
mod tests {
    use text_index::TextIndex;

    use super::super::{Format, Plot};
    use super::*;

    #[test]
    fn the_pixels_show_the_title_and_the_matches() {
        let index = TextIndex::from_bytes(b"GATTACACC\x01<&GATTACA").unwrap();
        let plot = Plot::new(Format::Png).all_letters(true).min_len(7);
        let pixels = Pixmap::decode_png(&plot.repeats(&index).unwrap().bytes).unwrap();
        let (heading, rest) = pixels.pixels().split_at(60 * pixels.width() as usize);
        assert!(heading.iter().filter(|it| it.red() < 64).count() > 200);
        let is_blue = |it: &&_| [0x15, 0x65, 0xc0, 0xff] == bytemuck::cast::<_, [u8; 4]>(**it);
        assert!(rest.iter().filter(is_blue).count() > 1000);
    }
}
