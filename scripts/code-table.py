# Usage: python3 scripts/code-table.py > src/formats/crs/code-table.json
# Lists the proj string of every EPSG and Esri code, without its datum shift. Needs GDAL's Python bindings.
import json
import re
from osgeo import gdal, osr

gdal.PushErrorHandler('CPLQuietErrorHandler')
gdal.SetConfigOption('OSR_USE_NON_DEPRECATED', 'NO')
LEFT_OUT = re.compile(r' \+(no_defs|towgs84|nadgrids|geoidgrids|geoid_crs|vunits|vto_meter|wktext)\S*')
NUMBER = re.compile(r'(?<==)-?\d[\d.e+-]*(?= |$)')

definitions = {}
# Where the two share a number, EPSG's meaning holds.
for authority in ('ESRI', 'EPSG'):
    for info in osr.GetCRSInfoListFromDatabase(authority):
        crs = osr.SpatialReference()
        if not info.code.isdigit() or crs.SetFromUserInput(f'{authority}:{info.code}') != 0:
            continue
        if abs(crs.GetSemiMajor() - 6_378_000) < 25_000 and crs.ExportToProj4():
            definitions[int(info.code)] = LEFT_OUT.sub('', crs.ExportToProj4()).strip()

# Thousands of definitions differ only in their numbers.
forms = {}
for code, definition in sorted(definitions.items()):
    forms.setdefault(NUMBER.sub('#', definition), []).append(' '.join([str(code), *NUMBER.findall(definition)]))
rows = ',\n'.join(f'{json.dumps(form)}:{json.dumps(",".join(codes))}' for form, codes in forms.items())
proj = f'{osr.GetPROJVersionMajor()}.{osr.GetPROJVersionMinor()}'
print(f'{{"source":"EPSG dataset (IOGP) and Esri codes in PROJ {proj}, by scripts/code-table.py","forms":{{\n{rows}\n}}}}')
