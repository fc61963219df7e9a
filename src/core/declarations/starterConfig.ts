export const EMPTY_CONFIG = '{\n  "version": 1\n}\n';

/** The file that "Open markers.json" creates. It changes nothing until an example is uncommented. */
export const STARTER_CONFIG = String.raw`// Marker Workbench settings for everyone who works in this folder. Every key is optional.
// Press Ctrl+Space for completions, and hover over a key for help.
{
  "version": 1,

  // Your own kinds of marker.
  "markerTypes": [
    // { "id": "review", "name": "Review note", "super": ["problem"], "persistent": true },
  ],

  // Patterns that mark problems in every file, open or not. A fix can be applied to all matches at once.
  "rules": [
    // {
    //   "id": "no-var",
    //   "files": "**/*.js",
    //   "pattern": "\\bvar (\\w+)",
    //   "severity": "warning",
    //   "message": "Declare $1 with let",
    //   "fix": { "label": "Use let", "replace": "let $1" }
    // },
  ],

  // More entries for the Group By menu.
  "groupings": [
    // {
    //   "id": "area",
    //   "label": "Area",
    //   "entries": [{ "id": "style", "label": "Style", "priority": 10 }],
    //   "attributeGroupings": [{ "type": "problem", "attribute": "code", "mappings": { "no-var": "style" } }]
    // },
  ],

  // Named filters for the Filters menu.
  "filters": [
    // { "id": "product", "name": "Product code", "enabled": false, "files": ["src/**", "!**/*.test.*"] },
  ]
}
`;
