export const DIMENSIONS = ['nodes', 'links', 'triangles'] as const;
