/* The HTTP server. */
#pragma once

#include "endpoint/http/exchange.h"

typedef struct MHD_Daemon Server;

/* Serves on the site's listener, on threads of its own. The site must outlive the server. */
Status server_start(Site *site, Server **server, Error *error);

/* Lets no new client in, gives the open requests a moment to finish, then stops their queries. */
void server_stop(Server *server, Site *site);
