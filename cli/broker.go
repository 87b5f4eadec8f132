package cli

import (
	"github.com/spf13/cobra"
)

const defaultBrokerAddress = "127.0.0.1:4222"

type brokerFlags struct {
	credentialFlags
	serverFlags
	telemetryFlags
	config, store, name, cluster, routes string
}

func newBrokerCommand() *cobra.Command {
	var f brokerFlags
	cmd := &cobra.Command{
		Use:   "broker",
		Short: "Run the NATS server that joins coordinators and workers",
		Long: `Broker runs nats-server with JetStream, set up by flags or by a standard NATS
configuration file. It holds only tasks and partials on their way, so losing it
or its store loses no result. Beyond loopback it demands authentication.`,
		Example: `  fivenines broker                                # for this machine only
  NATS_TOKEN=... fivenines broker --listen :4222  # for the network
  NATS_TOKEN=... fivenines broker --listen :4222 --store /var/lib/fivenines \
      --cluster :6222 --routes a:6222,b:6222,c:6222   # on each of a, b and c
  fivenines broker --config nats.conf`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.credentialFlags.add(cmd)
	f.serverFlags.add(cmd, "accept clients on `host:port` (default "+defaultBrokerAddress+")")
	f.telemetryFlags.add(cmd, "info")
	flags := cmd.Flags()
	flags.StringVarP(&f.config, "config", "c", "", "a standard NATS configuration `file`")
	flags.StringVar(&f.store, "store", "", "`folder` for the streams (default a temporary one)")
	flags.StringVar(&f.name, "name", "", "this broker's `name` in a cluster, which a replacement must keep (default host and port)")
	flags.StringVar(&f.cluster, "cluster", "", "accept other brokers on `host:port`")
	flags.StringVar(&f.routes, "routes", "", "the --cluster `addresses` of all brokers, joined by commas")
	return cmd
}

func (f *brokerFlags) run(cmd *cobra.Command) error {
	log, monitor, err := f.openTelemetry(cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	defer monitor.Close()
	if f.listen == "" && f.config == "" {
		f.listen = defaultBrokerAddress
	}
	options := f.brokerOptions(f.withEnvironment())
	options.ConfigFile, options.StoreDir, options.Logger = f.config, f.store, log
	options.Name, options.Cluster, options.Routes = f.name, f.cluster, f.routes
	b, err := startBroker(options)
	if err != nil {
		return err
	}
	defer b.Close()
	b.Register(monitor.Registry)
	monitor.SetHealth(b.Healthy)
	log.Info("broker ready", "url", b.URL())

	windingDown.Store(true)
	return b.Watch(cmd.Context())
}
