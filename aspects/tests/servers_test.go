package tests

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"
)

// unpacked returns the path of a file of a Debian package that "make test" has unpacked.
func unpacked(t *testing.T, debianPackage, name string) string {
	t.Helper()
	path := filepath.Join(checkout, ".cache", "debian", debianPackage, name)
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("%v; run: tools/setup --unpack %s", err, debianPackage)
	}
	return path
}

// serve starts a server, waits until it is ready, and returns the function that stops it.
func serve(t *testing.T, cmd *exec.Cmd, ready func() bool) (stop func()) {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "server.log"))
	must(t, err)
	cmd.Stdout, cmd.Stderr = log, log
	must(t, cmd.Start())
	must(t, log.Close())
	ended := make(chan struct{})
	go func() { err = cmd.Wait(); close(ended) }()
	stop = sync.OnceFunc(func() {
		_ = cmd.Process.Kill() // it may have ended by itself
		<-ended
	})
	t.Cleanup(stop)
	for !ready() {
		select {
		case <-ended:
			t.Fatalf("%s ended: %v\n%s", cmd, err, read(t, log.Name()))
		case <-time.After(50 * time.Millisecond):
		}
	}
	return stop
}

const nginxConfiguration = `daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off;
  client_body_temp_path tmp; proxy_temp_path tmp; fastcgi_temp_path tmp; uwsgi_temp_path tmp; scgi_temp_path tmp;
  server { listen %s; root store; dav_methods PUT; create_full_put_path on; client_max_body_size 0; }
}`

// startCache starts an HTTP cache on the loopback interface.
func startCache(t *testing.T) (url string, stop func()) {
	t.Helper()
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	address, folder := free.Addr().String(), t.TempDir()
	must(t, free.Close())
	must(t, os.WriteFile(filepath.Join(folder, "nginx.conf"), fmt.Appendf(nil, nginxConfiguration, address), 0o644))
	nginx := exec.Command(unpacked(t, "nginx", "usr/sbin/nginx"), "-p", folder, "-c", "nginx.conf", "-e", "stderr")
	return "http://" + address, serve(t, nginx, func() bool {
		connection, err := net.Dial("tcp", address)
		return err == nil && connection.Close() == nil
	})
}

// startExecutor starts Bazel's reference remote executor. That listens on every
// interface, so it gets a network of its own, which the returned prefix joins.
func startExecutor(t *testing.T) (url string, prefix []string) {
	t.Helper()
	const serverJar, port = "/usr/share/bazel/A-server.jar", "8980"
	source := unpacked(t, "bazel-bootstrap-source", "usr/src/bazel-bootstrap/src/tools/remote/src/main/java")
	classes, work := t.TempDir(), t.TempDir()
	compile := exec.Command("javac", "-J-XX:TieredStopAtLevel=1", "-proc:none", "-nowarn", "-cp", serverJar, "-sourcepath", source, "-d", classes,
		filepath.Join(source, "com/google/devtools/build/remote/worker/RemoteWorker.java"))
	if output, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	pidFile := filepath.Join(work, "pid")
	executor := exec.Command("unshare", "--map-root-user", "--net", "sh", "-c", `ip link set lo up && exec "$@"`, "sh",
		"java", "-XX:TieredStopAtLevel=1", "-cp", classes+":"+serverJar, "com.google.devtools.build.remote.worker.RemoteWorker",
		"--listen_port="+port, "--work_path="+work, "--cas_path="+t.TempDir(), "--pid_file="+pidFile)
	serve(t, executor, func() bool {
		_, err := os.Stat(pidFile)
		return err == nil
	})
	return "grpc://127.0.0.1:" + port,
		[]string{"nsenter", "--target", strconv.Itoa(executor.Process.Pid), "--user", "--net", "--preserve-credentials"}
}
