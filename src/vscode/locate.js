const fs = require('node:fs');
const path = require('node:path');

// The full path of a program, or undefined. Windows would look for a bare name in the working folder first, which may be an
// untrusted workspace. So only the absolute folders of the PATH are searched.
exports.locate = (name, searchPath, isWindows) => {
    const places = path.isAbsolute(name) ? [name]
        : path.basename(name) === name
        ? (searchPath ?? '').split(path.delimiter).filter(path.isAbsolute).map(folder => path.join(folder, name))
        : [];
    return places.flatMap(place => isWindows ? [`${place}.exe`, place] : [place])
        .find(file => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
};
