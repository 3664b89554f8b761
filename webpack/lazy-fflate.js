// Stands for fflate in the command line. It fills its tables as it loads, in 5 ms, and most runs unpack nothing.
// Its build for Node would also load worker_threads, for asynchronous calls that we never make.
module.exports = new Proxy({}, { get: (_, name) => require('fflate/browser')[name] });
