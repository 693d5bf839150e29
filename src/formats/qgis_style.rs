//! Writes QGIS's layer styles (.qml), which it applies to the file of the same name.

/// One line of a legend.
pub struct Swatch {
    pub value: f32,
    /// Such as "#a5d8f3". Without one, nothing is drawn.
    pub colour: Option<&'static str>,
    pub label: String,
}

#[derive(Clone, Copy)]
pub enum Shading {
    /// A swatch colours the values above the previous swatch's, up to its own.
    Bands,
    /// Colours blend from one value to the next.
    Blend,
    /// A swatch colours its own value alone.
    Codes,
}

/// Text that is safe within an attribute's quotes.
fn escaped(text: &str) -> String {
    let printable = text.replace(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}', " ");
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn document(body: &str) -> Vec<u8> {
    format!("<!DOCTYPE qgis>\n<qgis version=\"3.22.0\" styleCategories=\"Symbology\">\n{body}</qgis>\n").into_bytes()
}

pub fn write_raster_style(shading: Shading, swatches: &[Swatch]) -> Vec<u8> {
    let kind = match shading {
        Shading::Bands => "DISCRETE",
        Shading::Blend => "INTERPOLATED",
        Shading::Codes => "EXACT",
    };
    let item = |Swatch { value, colour, label }: &Swatch| {
        let (colour, alpha) = colour.map_or(("#ffffff", 0), |colour| (colour, 255));
        format!(
            "          <item value=\"{value}\" color=\"{colour}\" alpha=\"{alpha}\" label=\"{}\"/>\n",
            escaped(label)
        )
    };
    let items: String = swatches.iter().map(item).collect();
    let values = || swatches.iter().map(|swatch| swatch.value).filter(|value| value.is_finite());
    let (min, max) = (values().fold(f32::MAX, f32::min), values().fold(f32::MIN, f32::max));
    document(&format!(
        r#"  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.85" classificationMin="{min}" classificationMax="{max}">
      <rastershader>
        <colorrampshader colorRampType="{kind}" clip="0" minimumValue="{min}" maximumValue="{max}">
{items}        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
"#
    ))
}

/// Fills each polygon by its property `class`. The classes are a name, a colour and a label.
pub fn write_polygon_style(classes: &[(&str, &str, &str)]) -> Vec<u8> {
    let (mut categories, mut symbols) = (String::new(), String::new());
    for (index, &(name, colour, label)) in classes.iter().enumerate() {
        let (name, label) = (escaped(name), escaped(label));
        categories +=
            &format!("      <category symbol=\"{index}\" value=\"{name}\" label=\"{label}\" render=\"true\"/>\n");
        symbols += &format!(
            r#"      <symbol name="{index}" type="fill" alpha="0.85">
        <layer class="SimpleFill" enabled="1">
          <Option type="Map">
            <Option name="color" type="QString" value="{colour}"/>
            <Option name="outline_style" type="QString" value="no"/>
          </Option>
        </layer>
      </symbol>
"#
        );
    }
    document(&format!(
        r#"  <renderer-v2 type="categorizedSymbol" attr="class">
    <categories>
{categories}    </categories>
    <symbols>
{symbols}    </symbols>
  </renderer-v2>
"#
    ))
}
