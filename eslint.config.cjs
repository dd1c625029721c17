// The scripts of the explorer's page. They are joined in one script, so each names what it gives and takes in comments.
module.exports = [
  {
    files: ["python/**/*.js"],
    languageOptions: { sourceType: "script", globals: require("globals").browser },
    rules: { ...require("@eslint/js").configs.recommended.rules, eqeqeq: "error", "prefer-const": "error", "max-len": ["error", 120] },
  },
];
