//! OpenEXR pictures, through the `exr` crate. Blocks go straight into the picture, so there is no second copy.

use std::io::{self, Cursor, Seek, Write};

use exr::block::UncompressedBlock;
use exr::block::chunk::{Chunk, CompressedBlock};
use exr::block::reader::ChunksReader;
use exr::meta::attribute::{EnvironmentMap, SampleType};
use exr::meta::header::Header;
use exr::meta::{BlockDescription, MetaData};
use exr::prelude::{Blocks, Compression, Image, IntoSample, LineOrder, SpecificChannels, Vec2, WritableImage, f16};

use crate::files::fault::{Fault, Parsed, TRUNCATED, ensure};
use crate::files::limits;
use crate::{Picture, Size};

pub const SIGNATURE: &[u8] = &[0x76, 0x2F, 0x31, 0x01];
const NO_COLOUR: &str = "the file has neither R, G and B channels nor a grey one";

/// The values of the `envmap` attribute.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExrEnvironment {
    Latlong,
    Cube,
}

pub fn size(bytes: &[u8]) -> Parsed<Size> {
    let headers = MetaData::read_from_buffered(bytes, false)?.headers;
    Ok(size_of(headers.iter().find(|header| rgb_channels(header).is_some()).ok_or(NO_COLOUR)?.layer_size))
}

/// The largest level of the first layer that has colour.
pub fn decode(bytes: &[u8]) -> Parsed<(Option<ExrEnvironment>, Picture)> {
    let headers = MetaData::read_from_buffered(bytes, false).map_err(explain)?.headers;
    for header in &headers {
        check(header, bytes.len())?;
    }
    let found = headers.iter().enumerate().find_map(|(layer, header)| Some((layer, header, rgb_channels(header)?)));
    let (layer, header, channels) = found.ok_or(NO_COLOUR)?;
    let size = size_of(header.layer_size);

    let chunks = || {
        let reader = exr::block::read(Cursor::new(bytes), false)?;
        reader.filter_chunks(false, |_, _, block| block.layer == layer && block.level == Vec2(0, 0))
    };
    // Reading without decompressing is quick, and proves the file whole before the picture is allocated.
    chunks().and_then(|mut chunks| chunks.try_for_each(|chunk| check_chunk(&chunk?, header))).map_err(explain)?;

    let mut picture = Picture::new(size, bytemuck::zeroed_vec(size.area()));
    let insert = |_: &MetaData, block: UncompressedBlock| paste(&mut picture, &block, header, channels);
    chunks().and_then(|chunks| chunks.decompress_parallel(false, insert)).map_err(explain)?;

    let environment = header.own_attributes.environment_map.map(|kind| match kind {
        EnvironmentMap::LatitudeLongitude => ExrEnvironment::Latlong,
        EnvironmentMap::Cube => ExrEnvironment::Cube,
    });
    Ok((environment, picture))
}

fn size_of(Vec2(width, height): Vec2<usize>) -> Size {
    Size::new(width.try_into().unwrap_or(u32::MAX), height.try_into().unwrap_or(u32::MAX))
}

fn check(header: &Header, file_length: usize) -> Parsed<()> {
    limits::check_picture(size_of(header.layer_size))?;
    if let BlockDescription::Tiles(tiles) = header.blocks {
        limits::check_picture(size_of(tiles.tile_size))?;
    }
    ensure!(!header.deep, "deep OpenEXR files are not supported");
    // Each chunk has an offset, a position and a length: 16 bytes at least.
    ensure!(header.chunk_count <= file_length / 16, "{TRUNCATED}");
    Ok(())
}

/// A DWA chunk begins with eleven counters, and the decoder allocates whatever they ask for.
fn check_chunk(chunk: &Chunk, header: &Header) -> exr::error::UnitResult {
    let data = match (&chunk.compressed_block, header.compression) {
        (CompressedBlock::ScanLine(block), Compression::DWAA(_) | Compression::DWAB(_)) => &block.compressed_pixels_le,
        (CompressedBlock::Tile(block), Compression::DWAA(_) | Compression::DWAB(_)) => &block.compressed_pixels_le,
        _ => return Ok(()),
    };
    let tile = header.get_block_data_indices(&chunk.compressed_block)?;
    let size = header.get_absolute_block_pixel_coordinates(tile)?.size;
    let length = |size: Vec2<usize>| size.area() * header.channels.bytes_per_pixel;
    // Pixels are coded in squares of 8, and no stage of the coding makes them four times larger.
    let most = 4 * length(size + Vec2(8, 8)) as u64 + 65_536;
    let is_stored_raw = data.len() == length(size);
    if is_stored_raw || data.as_chunks().0.iter().take(11).all(|&counter| u64::from_le_bytes(counter) <= most) {
        Ok(())
    } else {
        Err(exr::error::Error::Invalid("DWA counter".into()))
    }
}

/// Which channels give red, green and blue: those so named, else the same in a group, else one grey channel.
fn rgb_channels(header: &Header) -> Option<[usize; 3]> {
    let names: Vec<String> = header.channels.list.iter().map(|c| c.name.to_string().to_uppercase()).collect();
    let find = |wanted: &str| names.iter().position(|name| name == wanted);
    let group = |prefix: &str| {
        let [r, g, b] = ['R', 'G', 'B'].map(|channel| find(&format!("{prefix}{channel}")));
        Some([r?, g?, b?])
    };
    let grey = || find("Y").or((names.len() == 1).then_some(0)).map(|channel| [channel; 3]);
    group("").or_else(|| names.iter().find_map(|name| group(name.strip_suffix('R')?))).or_else(grey)
}

fn paste(
    picture: &mut Picture,
    block: &UncompressedBlock,
    header: &Header,
    channels: [usize; 3],
) -> exr::error::UnitResult {
    let width = picture.size().width as usize;
    for line in block.lines(&header.channels) {
        let (at, channel) = (line.location.position, line.location.channel);
        let pixels = picture.pixels.get_mut(at.y() * width + at.x()..);
        let pixels = pixels.ok_or(exr::error::Error::Invalid("a block lies outside the picture".into()))?;
        for rgb in (0..3).filter(|&rgb| channels[rgb] == channel) {
            let values = pixels.iter_mut().map(|pixel| &mut pixel[rgb]);
            let (halves, words) = (line.value.as_chunks::<2>().0, line.value.as_chunks::<4>().0);
            match header.channels.list[channel].sample_type {
                SampleType::F16 => values.zip(halves).for_each(|(to, &from)| *to = f16::from_ne_bytes(from).into()),
                SampleType::F32 => values.zip(words).for_each(|(to, &from)| *to = f32::from_ne_bytes(from)),
                SampleType::U32 => values.zip(words).for_each(|(to, &from)| *to = u32::from_ne_bytes(from) as f32),
            }
        }
    }
    Ok(())
}

fn explain(error: exr::error::Error) -> Fault {
    match error {
        exr::error::Error::Io(_) => TRUNCATED.into(),
        exr::error::Error::NotSupported(what) => format!("this OpenEXR feature is not supported: {what}").into(),
        error => format!("the file is damaged or truncated ({error})").into(),
    }
}

/// Writes ZIP-compressed scan lines, which every reader takes, with each float stored as `sample` makes it.
pub fn encode<S: IntoSample>(out: impl Write + Seek, picture: &Picture, sample: fn(f32) -> S) -> io::Result<()> {
    let encoding = exr::image::Encoding {
        compression: Compression::ZIP16,
        blocks: Blocks::ScanLines,
        line_order: LineOrder::Increasing,
    };
    let channels = SpecificChannels::rgb(|Vec2(x, y): Vec2<usize>| {
        let pixel = picture.at(x as u32, y as u32);
        (sample(pixel.x), sample(pixel.y), sample(pixel.z))
    });
    let size = (picture.size().width as usize, picture.size().height as usize);
    Image::from_encoded_channels(size, encoding, channels).write().to_buffered(out).map_err(io::Error::other)
}
