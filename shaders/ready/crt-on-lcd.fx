// Made by eotf 0.1.0
// eotf-header: 1
// eotf-from: crt:white=100:black=0.1:offset=0:primaries=bt709:whitepoint=d65:range=full:bits=10:negative=clamp
// eotf-to: gamma:white=100:black=0.1:offset=1:gamma=2.2:primaries=bt709:whitepoint=d65:range=full:bits=10:negative=clamp
// eotf-options: intent=relative:adapt=bradford:clamp=no:dim-to-fit=no
// Source white 100 and black 0.1 cd/m2; target white 100 and black 0.1 cd/m2
// eotf-shader: reshade
//
// An effect for ReShade. Copy FILE into reshade-shaders/Shaders beside the game, press Home,
// click Reload and tick eotf. Drag it to the end of the list, so that it runs last.
// Turn off HDR in the game and Auto HDR in Windows: either would add its own curve.
// On Linux, vkBasalt runs it: put these lines in vkBasalt.conf and set ENABLE_VKBASALT=1.
//   effects = eotf
//   eotf = /FOLDER/NAME.fx
//   reshadeIncludePath = /FOLDER

// A power law, whose exponent may change at u = 1.
float eotf_step1(float x) {
  const float gain = 0.09700731f, bias = 0.0f;
  const bool mirror = false;
  const float scale = 2.2353241f, offset = 0.21763656f;
  float signed_u = x * scale + offset;
  float u = mirror ? abs(signed_u) : signed_u;
  u = min(max(u, 0.0f), 223532400000.0f);
  const float low = 3.0f, high = 2.6f;
  float y = pow(abs(u), u < 1.0f ? low : high);
  return gain * (mirror && signed_u < 0.0f ? -y : y) + bias;
}

// A power law, whose exponent may change at u = 1.
float eotf_step2(float x) {
  const float gain = 1.0f, bias = 0.0f;
  const bool mirror = false;
  const float scale = 1.001001f, offset = -0.0010010066f;
  float signed_u = x * scale + offset;
  float u = mirror ? abs(signed_u) : signed_u;
  u = max(u, 0.0f);
  const float low = 0.45454547f, high = 0.45454547f;
  float y = pow(abs(u), u < 1.0f ? low : high);
  return gain * (mirror && signed_u < 0.0f ? -y : y) + bias;
}

// R, G and B from the source display's values to the target's.
float3 eotf(float3 c) {
  c.z = eotf_step1(c.z); c.y = eotf_step1(c.y); c.x = eotf_step1(c.x);
  c.z = eotf_step2(c.z); c.y = eotf_step2(c.y); c.x = eotf_step2(c.x);
  return c;
}

texture eotf_back_buffer : COLOR;
sampler eotf_sampler { Texture = eotf_back_buffer; MinFilter = POINT; MagFilter = POINT; };

// One triangle that covers the screen.
void eotf_vertex(uint id : SV_VertexID, out float4 position : SV_Position, out float2 at : TEXCOORD0) {
  at = float2(id == 2 ? 2.0f : 0.0f, id == 1 ? 2.0f : 0.0f);
  position = float4(2.0f * at.x - 1.0f, 1.0f - 2.0f * at.y, 0.0f, 1.0f);
}

// A back buffer's alpha is not coverage, so it passes unchanged and colour is not divided by it.
float4 eotf_pixel(float4 position : SV_Position, float2 at : TEXCOORD0) : SV_Target {
  float4 pixel = tex2D(eotf_sampler, at);
  return float4(eotf(pixel.rgb), pixel.a);
}

technique eotf < ui_tooltip = "crt to gamma2.2 contrast=1000"; > {
  pass {
    VertexShader = eotf_vertex;
    PixelShader = eotf_pixel;
  }
}
