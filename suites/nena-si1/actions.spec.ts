import { STAND_INS } from '../common/nena/effects.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

dataCheck('entries-carry-wfs-actions', ['actions.wfs'], (feed) => feed.expectSound('actions'));

dataCheck('actions-are-complete', ['actions.form'], (feed) => feed.expectSound('form'));

dataCheck('categories-name-the-action', ['actions.category'], (feed) => feed.expectSound('categories'));

dataCheck('entries-have-georss', ['georss.present'], (feed) => feed.expectSound('geoRss'));

dataCheck('georss-is-at-the-feature', ['georss.place'], (feed) => feed.expectSound('places'));
