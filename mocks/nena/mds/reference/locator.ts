const AGENCY = 'mds.tamarack.example';
const NAME = 'Tamarack County Mapping Data Service';

/** A record of the Service/Agency Locator. It must name a logger, though the mock has none. */
export function locatorRecord(root: string): Record<string, unknown> {
  const card = [
    ['version', {}, 'text', '4.0'],
    ['fn', {}, 'text', NAME],
  ];
  return {
    recordId: `urn:emergency:uid:locator:1:${AGENCY}`,
    serviceAgencyId: AGENCY,
    serviceAgencyName: NAME,
    serviceAgencyJcard: JSON.stringify(['vcard', card]),
    serviceAgencyTypes: ['MDS'],
    loggerUri: `https://logger.${AGENCY}/`,
    mdsFeatureInterfaceUri: `${root}/wfs`,
    mdsImageInterfaceUri: `${root}/wms`,
  };
}
