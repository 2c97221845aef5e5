self.onmessage = (event) => event.source.postMessage(event.data);
