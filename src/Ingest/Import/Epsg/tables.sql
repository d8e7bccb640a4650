-- Writes the three tables beside this file from the EPSG Geodetic Parameter Dataset (© IOGP, https://epsg.org), as
-- PROJ ships it. They are from version 13.102, in PROJ 9.9.0. Run it here:  sqlite3 -readonly PATH/proj.db < tables.sql
.mode list
.separator ,
.headers on

-- Each in degrees, in metres or as a ratio. Unit 9110 writes 1° 30' as 1.30.
CREATE TEMP VIEW written AS
SELECT code, param1_code AS parameter, param1_value AS value, param1_uom_code AS unit FROM conversion WHERE auth_name = 'EPSG'
UNION ALL SELECT code, param2_code, param2_value, param2_uom_code FROM conversion WHERE auth_name = 'EPSG'
UNION ALL SELECT code, param3_code, param3_value, param3_uom_code FROM conversion WHERE auth_name = 'EPSG'
UNION ALL SELECT code, param4_code, param4_value, param4_uom_code FROM conversion WHERE auth_name = 'EPSG'
UNION ALL SELECT code, param5_code, param5_value, param5_uom_code FROM conversion WHERE auth_name = 'EPSG'
UNION ALL SELECT code, param6_code, param6_value, param6_uom_code FROM conversion WHERE auth_name = 'EPSG'
UNION ALL SELECT code, param7_code, param7_value, param7_uom_code FROM conversion WHERE auth_name = 'EPSG';

CREATE TEMP VIEW units AS SELECT code, type, conv_factor AS factor FROM unit_of_measure WHERE auth_name = 'EPSG';

CREATE TEMP TABLE parameters AS
SELECT written.code, parameter,
  CASE
    WHEN unit = 9110 THEN CAST(value AS INT) + CAST(100.0000000001 * value AS INT) % 100 / 60.0
      + (10000 * value - 100 * CAST(100.0000000001 * value AS INT)) / 3600
    WHEN type = 'angle' THEN value * factor * 57.29577951308232
    ELSE value * factor
  END AS value
FROM written JOIN units ON units.code = unit;

CREATE TEMP VIEW on_greenwich AS
SELECT crs.code, crs.datum_code AS datum, crs.type, crs.coordinate_system_code AS axes
FROM geodetic_crs crs JOIN geodetic_datum d ON (d.auth_name, d.code) = (crs.datum_auth_name, crs.datum_code)
WHERE crs.auth_name = 'EPSG' AND d.prime_meridian_code = 8901;

CREATE TEMP VIEW east_north AS
SELECT coordinate_system_code AS axes, min(uom_code) AS unit FROM axis
WHERE auth_name = 'EPSG' AND orientation IN ('east', 'north') GROUP BY 1 HAVING count(DISTINCT orientation) = 2;

CREATE TEMP TABLE methods(code, name);
INSERT INTO methods VALUES (9807, 'tm'), (9801, 'lcc'), (9802, 'lcc'), (9822, 'albers'), (9809, 'stereographic'),
  (9806, 'cassini'), (9815, 'oblique'), (9818, 'polyconic'), (1041, 'krovak'), (1024, 'web');

-- A system in degrees has no method.
CREATE TEMP TABLE systems AS
SELECT p.code, g.datum, methods.name AS method, units.factor AS metres,
  max(iif(parameter IN (8801, 8811, 8821), round(value, 8), NULL)) AS latitude_of_origin,
  max(iif(parameter IN (8802, 8812, 8822, 8833), round(value, 8), NULL)) AS central_meridian,
  max(iif(parameter IN (8805, 8815, 8819), round(value, 10), NULL)) AS scale_factor,
  max(iif(parameter IN (8806, 8816, 8826), round(value / units.factor, 3), NULL)) AS false_easting,
  max(iif(parameter IN (8807, 8817, 8827), round(value / units.factor, 3), NULL)) AS false_northing,
  max(iif(parameter = 8823, round(value, 8), NULL)) AS standard_parallel_1,
  max(iif(parameter = 8824, round(value, 8), NULL)) AS standard_parallel_2,
  max(iif(parameter IN (8813, 1036), round(value, 8), NULL)) AS azimuth,
  max(iif(parameter = 8814, round(value, 8), NULL)) AS rectified_grid_angle,
  max(iif(parameter = 8818, round(value, 8), NULL)) AS pseudo_standard_parallel_1
FROM projected_crs p
JOIN on_greenwich g ON g.code = p.geodetic_crs_code
JOIN east_north ON east_north.axes = p.coordinate_system_code
JOIN units ON units.code = east_north.unit
JOIN conversion c ON (c.auth_name, c.code) = (p.conversion_auth_name, p.conversion_code)
JOIN methods ON methods.code = c.method_code
JOIN parameters ON parameters.code = c.code
WHERE p.auth_name = 'EPSG' AND NOT p.deprecated
GROUP BY p.code
UNION ALL
SELECT g.code, datum, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL
FROM on_greenwich g JOIN east_north USING (axes)
WHERE g.type LIKE 'geographic%' AND east_north.unit = 9122;

.once systems.csv
SELECT * FROM systems ORDER BY code;

-- Names are separated by bars. The first is EPSG's, and the others are those that Esri and older files use.
.once datums.csv
SELECT d.code, round(e.semi_major_axis * factor, 3) AS semi_major_axis,
  round(coalesce(e.inv_flattening, e.semi_major_axis / (e.semi_major_axis - e.semi_minor_axis), 0), 7) AS inverse_flattening,
  replace(d.name || coalesce((
    SELECT '|' || group_concat(alt_name, '|') FROM (
      SELECT DISTINCT alt_name FROM alias_name a
      WHERE (a.table_name, a.auth_name, a.code) = ('geodetic_datum', 'EPSG', d.code) ORDER BY 1)), ''), ',', '') AS names
FROM geodetic_datum d
JOIN ellipsoid e ON (e.auth_name, e.code) = (d.ellipsoid_auth_name, d.ellipsoid_code)
JOIN units ON units.code = e.uom_code
WHERE d.auth_name = 'EPSG' AND d.code IN (SELECT datum FROM systems) ORDER BY d.code;

-- To WGS 84 or to ETRS89, the most accurate first. In metres, arc seconds of the position vector, and parts per million.
.once shifts.csv
SELECT g.datum, west_lon AS west, south_lat AS south, east_lon AS east, north_lat AS north,
  tx * t.factor AS dx, ty * t.factor AS dy, tz * t.factor AS dz,
  round(iif(method_code = 9607, -1, 1) * rx * r.factor * 206264.80624709636, 6) AS rx,
  round(iif(method_code = 9607, -1, 1) * ry * r.factor * 206264.80624709636, 6) AS ry,
  round(iif(method_code = 9607, -1, 1) * rz * r.factor * 206264.80624709636, 6) AS rz,
  round(1e6 * scale_difference * s.factor, 6) AS ppm
FROM helmert_transformation h
JOIN on_greenwich g ON g.code = h.source_crs_code
JOIN units t ON t.code = translation_uom_code
LEFT JOIN units r ON r.code = rotation_uom_code
LEFT JOIN units s ON s.code = scale_difference_uom_code
JOIN usage u ON (u.object_table_name, u.object_auth_name, u.object_code) = ('helmert_transformation', 'EPSG', h.code)
JOIN extent x ON (x.auth_name, x.code) = (u.extent_auth_name, u.extent_code)
WHERE h.auth_name = 'EPSG' AND NOT h.deprecated AND target_crs_code IN (4326, 4258) AND method_code IN (9603, 9606, 9607)
  AND g.datum IN (SELECT datum FROM systems)
ORDER BY g.datum, coalesce(accuracy, 999), h.code DESC;
