// CommonJS, because only `require` loads a library on demand without making its callers wait.
exports.chardet = () => require('chardet');
exports.iconv = () => require('iconv-lite');
