/** A place in a form: typed, pasted or picked on the map, and checked against the others. */

import { UserError } from "../../shared/api.js";
import { setAside } from "../../shared/dialog.js";
import { zoneOffset } from "../../shared/time.js";
import { number, placeText } from "../../shared/words.js";

/** @import {Field} from "../../shared/dialog.js" */
/** @import {Place} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */

const KM_PER_DEGREE = 111.195;
const DEGREES_PER_HOUR = 15;

/** A zone's clocks are seldom more than three hours from its sun. */
const FAR_FROM_ZONE_DEGREES = 60;

const NUMBER = String.raw`([-+]?\d+(?:[.,]\d+)?)\s*°?\s*([NSEW])?`;
const PAIR = new RegExp(String.raw`^\(?\s*${NUMBER}\s*[,;\s]\s*${NUMBER}\s*\)?$`, "i");

/** @param {string} digits @param {string} [side] */
function signed(digits, side = "") {
  const value = Number(digits.replace(",", "."));
  return /[SW]/i.test(side) ? -Math.abs(value) : value;
}

/** @param {string} text @param {boolean} isPlane @returns {Place} */
function parse(text, isPlane) {
  const [, one, oneSide, other, otherSide] = PAIR.exec(text.replace(/[−–]/g, "-")) ?? [];
  if (!one) throw new UserError(`Write the place as two numbers, as in ${isPlane ? "2.5, -1" : "37.35, -121.88"}`);
  const pair = [signed(one, oneSide), signed(other, otherSide)];
  if (isPlane) return { x_km: pair[0], y_km: pair[1] };
  const [lat, lon] = /[EW]/i.test(oneSide ?? "") ? pair.reverse() : pair;
  if (Math.abs(lat) > 90 || Math.abs(lon) > 180) {
    throw new UserError("Write the latitude first, from -90 to 90, and then the longitude, from -180 to 180.");
  }
  return { lat, lon };
}

/** @param {number} degrees */
const wrapped = (degrees) => Math.abs(((degrees + 540) % 360) - 180);

/** Good enough to tell near from far. @param {Place} from @param {Place} to */
function kmBetween({ lat = 0, lon = 0, x_km, y_km = 0 }, to) {
  if (x_km !== undefined) return Math.hypot(x_km - (to.x_km ?? 0), y_km - (to.y_km ?? 0));
  const east = wrapped(lon - (to.lon ?? 0)) * Math.cos((lat * Math.PI) / 180);
  return KM_PER_DEGREE * Math.hypot(east, lat - (to.lat ?? 0));
}

/** What was probably meant, if a sign was lost or the two were swapped. @param {Place} place @returns {Place[]} */
const slipsOf = ({ lat, lon }) =>
  lat === undefined || lon === undefined
    ? []
    : [
        { lat, lon: -lon },
        { lat: -lat, lon },
        { lat: -lat, lon: -lon },
        { lat: lon, lon: lat },
      ];

export class PlaceField {
  #doubted = "";

  /**
   * @param {Board} board
   * @param {Place | null} [place] What it begins with.
   * @param {(dialog: HTMLDialogElement, line: string | undefined) => void} [onPick] Hears which line a click hit.
   */
  constructor(board, place, onPick) {
    this.board = board;
    this.isPlane = board.recovery.places().some((known) => known.x_km !== undefined);
    const find = async (/** @type {HTMLDialogElement} */ dialog) => {
      const picked = await setAside(dialog, board.map.pick());
      if (picked) onPick?.(dialog, picked.line);
      return picked && placeText(picked.place);
    };
    /** @type {Field} */
    this.field = {
      name: "place",
      label: this.isPlane ? "Place: x and y in km" : "Place: latitude, longitude",
      input: { value: placeText(place) },
      finder: board.map.canPick ? { label: "Pick on the map", find } : undefined,
    };
  }

  /** @param {string | undefined} text @returns {Place} Empty for no text. */
  read(text) {
    if (!text) return {};
    const place = parse(text, this.isPlane);
    if (text !== this.field.input?.value && !/[EW]/i.test(text)) this.#check(place, text);
    return place;
  }

  /**
   * A slip is refused, unless the place is written with E or W. A place that is only far away is taken when it is sent
   * again.
   * @param {Place} place
   * @param {string} text
   */
  #check(place, text) {
    const others = this.board.recovery.places().filter((other) => placeText(other) !== this.field.input?.value);
    const distance = (/** @type {Place} */ from) =>
      others.reduce((least, other) => Math.min(least, kmBetween(from, other)), Infinity);
    const km = distance(place);
    const farKm = this.board.recovery.status.far_km;
    if (km <= farKm) return;

    const far = `That is ${number(km)} km from every other place.`;
    const meant = slipsOf(place).find((slip) => distance(slip) <= farKm);
    const slip = others.length > 0 ? meant && `${far} Did you mean ${placeText(meant)}?` : this.#doubtByZone(place);
    if (slip) throw new UserError(`${slip} If it is right, write its longitude with E or W.`);
    if (others.length > 0 && text !== this.#doubted) {
      this.#doubted = text;
      throw new UserError(`${far} If it is right, send it again.`);
    }
  }

  /** The first place of all has only the time zone to be held against. @param {Place} place */
  #doubtByZone({ lon }) {
    const { status, now } = this.board.recovery;
    const isFar = lon !== undefined && wrapped(lon - DEGREES_PER_HOUR * zoneOffset(now)) > FAR_FROM_ZONE_DEGREES;
    return isFar && status.time_zone && status.time_zone !== "UTC"
      ? `That is far from the time zone ${status.time_zone}. Has the longitude lost its minus sign?`
      : "";
  }
}
