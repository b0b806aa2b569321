/** What the checks ask about: known data where there is some, and the planted scene. */
import { metresApart } from '../../formats/geometry/distances.js';
import type { Civic, Shape } from '../../formats/pidf-lo/index.js';
import { Blocked, expect, setUp, untested, type Context } from '../harness/index.js';
import { NO_SUCH_NUMBER, NO_SUCH_STREET } from '../common/nena/conversion-checks.js';
import { causesIfAllowed, STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { unknown } from '../common/nena/known.js';
import type { GeocodeService } from './client.js';
import { addressOn, spoken, type Frontage, type Site } from './geography.js';
import type { Facts } from './probe.js';
import type { Scene } from './scene.js';

const WELL_APART_METRES = 350;

export class Given {
  constructor(
    private readonly context: Context,
    private readonly gcs: GeocodeService,
    private readonly facts: Facts,
  ) {}

  scene(): Scene {
    this.context.requireHook('publish');
    this.context.causes(TEST_FEATURES);
    return this.plantedScene();
  }

  /** The scene, once the service has it. */
  async servedScene(): Promise<Scene> {
    const scene = this.scene();
    await setUp('find a planted address', () => this.planted(scene.setBack.civic));
    return scene;
  }

  private sceneIfAny(): Scene | undefined {
    causesIfAllowed(this.context, TEST_FEATURES);
    return this.facts.scene;
  }

  private plantedScene(): Scene {
    const { scene, setback } = this.facts;
    if (setback?.blocked) throw new Blocked(`could not plant the test features: ${setback.message}`);
    return scene ?? untested(setback?.message ?? 'needs a hook: set --hook');
  }

  /** The scene, which a check can do without if the known data has its case. */
  sceneBeside(known: unknown[]): Scene | undefined {
    return known.length > 0 ? this.sceneIfAny() : this.scene();
  }

  /** Geocodes something that was planted, once the service has it. */
  async planted(civic: Civic): Promise<Shape> {
    await this.context.eventually('a planted feature is geocoded', async () => {
      expect(await this.gcs.ask(civic), `${spoken(civic)}, which the hook published`).toHaveStatus(200);
    });
    return this.gcs.geocode(civic);
  }

  /** One or more addresses that the target holds. */
  async sites(): Promise<[Site, ...Site[]]> {
    causesIfAllowed(this.context, STAND_INS);
    const [first, ...others] = this.facts.subjects;
    if (first) return [first, ...others];
    if (!this.facts.scene && !this.facts.setback?.blocked) unknown('an address');
    const { twins, setBack } = this.plantedScene();
    await setUp('find a planted address', () => this.planted(twins[0].civic));
    return [...twins, setBack];
  }

  /** The planted address that stands away from its road, once the service has it; none without a hook. */
  async setBackSites(): Promise<Site[]> {
    const scene = this.sceneIfAny();
    if (scene) await setUp('find a planted address', () => this.planted(scene.twins[0].civic));
    return scene ? [scene.setBack] : [];
  }

  async site(): Promise<Site> {
    return (await this.sites())[0];
  }

  /** Two addresses that no answer could confuse: as far apart as need be, or else as can be. */
  async pair(): Promise<[Site, Site]> {
    const [first, ...others] = await this.sites();
    const apart = ({ at }: Site): number => Math.min(WELL_APART_METRES, metresApart(at, first.at));
    const [second] = others.sort((a, b) => apart(b) - apart(a));
    return second && apart(second) > WELL_APART_METRES / 3
      ? [first, second]
      : unknown('a second address, a block or more from the first,');
  }

  /** In the target's area, and in no part like an address that exists. */
  async nowhere(): Promise<Civic> {
    const { country, A1, A2, A3, PC } = (await this.site()).civic;
    return { country, A1, A2, A3, PC, RD: NO_SUCH_STREET, HNO: String(NO_SUCH_NUMBER) };
  }

  /** Known roads serve only when no unknown address point could be matched first. */
  knownRoads(): Frontage[][] {
    return this.facts.holdings.complete ? this.facts.roads : [];
  }

  /** The two sides of some roads. */
  roads(): Frontage[][] {
    const scene = this.sceneIfAny();
    const all = [...this.knownRoads(), ...(scene ? [scene.blocks[1]] : [])];
    if (all.length === 0 && this.facts.setback?.blocked) this.scene();
    return all.length > 0 ? all : unknown('a centre line, and all the address points,');
  }

  geocodeOn(frontage: Frontage, number: number): Promise<Shape> {
    const civic = addressOn(frontage, number);
    return civic.RD === this.facts.scene?.setBack.civic.RD ? this.planted(civic) : this.gcs.geocode(civic);
  }
}
