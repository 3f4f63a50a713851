// Takes an object out of the scene, and gives back what it held on the graphics card.
import type { Material, Mesh, Object3D } from "three";

export function discard(object: Object3D | undefined): void {
  object?.removeFromParent().traverse((part) => {
    const { geometry, material } = part as Partial<Mesh>;
    geometry?.dispose();
    (material as Material | undefined)?.dispose();
  });
}
