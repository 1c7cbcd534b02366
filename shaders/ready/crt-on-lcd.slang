#version 450
// Made by eotf 0.1.0
// eotf-header: 1
// eotf-from: crt:white=100:black=0.1:offset=0:primaries=bt709:whitepoint=d65:range=full:bits=10:negative=clamp
// eotf-to: gamma:white=100:black=0.1:offset=1:gamma=2.2:primaries=bt709:whitepoint=d65:range=full:bits=10:negative=clamp
// eotf-options: intent=relative:adapt=bradford:clamp=no:dim-to-fit=no
// Source white 100 and black 0.1 cd/m2; target white 100 and black 0.1 cd/m2
// eotf-shader: retroarch
//
// A shader for RetroArch's vulkan, glcore, d3d11, d3d12 and metal drivers. Keep the .slang file and
// its .slangp preset in one folder. Load the preset under Quick Menu > Shaders, or start with
//   retroarch --set-shader=FILE -L CORE GAME
// Turn off HDR under Settings > Video, and the core's own colour correction. Most CRT shaders apply
// a curve of their own too: give such a shader equal input and output gamma, and run this one first.

#pragma stage vertex
layout(std140, set = 0, binding = 0) uniform UBO { mat4 MVP; } global;
layout(location = 0) in vec4 Position;
layout(location = 1) in vec2 TexCoord;
layout(location = 0) out vec2 vTexCoord;

void main() {
  gl_Position = global.MVP * Position;
  vTexCoord = TexCoord;
}

#pragma stage fragment
layout(location = 0) in vec2 vTexCoord;
layout(location = 0) out vec4 FragColor;
layout(binding = 2) uniform sampler2D Source;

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
vec3 eotf(vec3 c) {
  c.z = eotf_step1(c.z); c.y = eotf_step1(c.y); c.x = eotf_step1(c.x);
  c.z = eotf_step2(c.z); c.y = eotf_step2(c.y); c.x = eotf_step2(c.x);
  return c;
}

// A core's frame is opaque, whatever its fourth byte holds.
void main() {
  FragColor = vec4(eotf(texture(Source, vTexCoord).rgb), 1.0f);
}
