// Made by eotf 0.1.0
// eotf-header: 1
// eotf-from: bt1886:white=100:black=0.1:offset=0:gamma=2.4:primaries=bt709:whitepoint=d65:range=full:bits=10:negative=clamp
// eotf-to: gamma:white=100:black=0.1:offset=1:gamma=2.2:primaries=bt709:whitepoint=d65:range=full:bits=10:negative=clamp
// eotf-options: intent=relative:adapt=bradford:clamp=no:dim-to-fit=no
// Source white 100 and black 0.1 cd/m2; target white 100 and black 0.1 cd/m2
// eotf-shader: mpv
//
// A user shader for mpv (gpu and gpu-next) and libplacebo. Play a video through it with
//   mpv --glsl-shader=FILE --vf=format:gamma=gamma2.2:primaries=bt.709 --target-trc=gamma2.2 --target-prim=bt.709 --fbo-format=rgba32f VIDEO
// --vf and --target-* stop mpv from adding a curve of its own. Leave out --icc-profile and
// --icc-profile-auto, which would add one too. --fbo-format saves a code or two of rounding.
// In ffmpeg, where -pix_fmt is the format to encode:
//   ffmpeg -init_hw_device vulkan -i VIDEO -vf hwupload,libplacebo=custom_shader_path=FILE:format=yuv444p16le,hwdownload,format=yuv444p16le -pix_fmt yuv420p10le OUT

//!HOOK MAIN
//!BIND HOOKED
//!DESC eotf (bt1886 to gamma2.2 contrast=1000)

#ifdef GL_ES
precision highp float;
#endif

// A power law, whose exponent may change at u = 1.
float eotf_step1(float x) {
  const float gain = 1.0f, bias = 0.0f;
  const bool mirror = false;
  const float scale = 0.9437659f, offset = 0.056234132f;
  float signed_u = x * scale + offset;
  float u = mirror ? abs(signed_u) : signed_u;
  u = min(max(u, 0.0f), 943765850000.0f);
  const float low = 2.4f, high = 2.4f;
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

// MAIN is R'G'B' before scaling, with its range expanded, sub-blacks intact and alpha premultiplied.
vec4 hook() {
  vec4 pixel = HOOKED_tex(HOOKED_pos);
  // All zeros stays so. Colour with alpha 0 is light that hides nothing, and goes undivided.
  if (all(lessThan(abs(pixel), vec4(1e-30f)))) return pixel;
  float alpha = pixel.a < 1e-30f ? 1.0f : pixel.a;
  return vec4(eotf(pixel.rgb / alpha) * alpha, pixel.a);
}
