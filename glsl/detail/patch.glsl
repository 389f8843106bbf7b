// The two stages before the tessellator, which say how finely to split each triangle. See tessellation.glsl.

struct Corner {
    vec3 position, normal;
    vec4 tangent;
    vec2 uv;
    vec3 alongU, alongV;
};

#ifdef PATCH_VERTEX
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 4) in vec2 uv;
layout(location = 10) in vec3 alongU;
layout(location = 11) in vec3 alongV;
out Corner given;

void main() {
    given = Corner(position, normal, tangent, uv, alongU, alongV);
}
#endif

#ifdef TESS_CONTROL
layout(vertices = 3) out;
in Corner given[];
out Corner corners[];

uniform mat4 modelToWorld;
uniform vec3 eyePositionW;
uniform float edgeAngle; // The longest edge, over its distance from the eye.

// It depends on the edge alone, so the triangles on its two sides agree.
float pieces(int from, int to) {
    vec3 a = (modelToWorld * vec4(given[from].position, 1.0)).xyz, b = (modelToWorld * vec4(given[to].position, 1.0)).xyz;
    return distance(a, b) / (edgeAngle * distance(0.5 * (a + b), eyePositionW));
}

void main() {
    corners[gl_InvocationID] = given[gl_InvocationID];
    vec3 edges = max(vec3(pieces(1, 2), pieces(2, 0), pieces(0, 1)), 1.0);
    gl_TessLevelOuter[0] = edges.x;
    gl_TessLevelOuter[1] = edges.y;
    gl_TessLevelOuter[2] = edges.z;
    gl_TessLevelInner[0] = (edges.x + edges.y + edges.z) / 3.0;
}
#endif
